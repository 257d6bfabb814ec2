"""Pages and PDFs that follow a flagged ring to its successor."""
