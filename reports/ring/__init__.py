"""One ring's page and its charts."""
