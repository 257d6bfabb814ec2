"""Pages, recording and rebuilding in a large fleet. docs/performance.md has the method."""
