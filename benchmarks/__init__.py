"""Measurements of speed, memory and forecast accuracy."""
