"""From a flagged ring to its successor: ordered, delivered, fitted."""
