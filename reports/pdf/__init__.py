"""Reports as PDF, and the issued inspection records."""
