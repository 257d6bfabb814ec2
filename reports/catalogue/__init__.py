"""The catalogue's pages and API, and the models that managers describe."""
