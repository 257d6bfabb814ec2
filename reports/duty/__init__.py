"""The duty check's pages and API."""
