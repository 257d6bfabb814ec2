"""The rules that raise doubts, one module for each cause."""
