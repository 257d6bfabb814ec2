"""QR labels that open a ring in the tablet app."""
