"""Dashboards, charts and PDFs."""
