"""What crews record, the rules that judge it, and sheets in and out."""
