"""Writes the low level of each binding, and the API reference, from the C headers."""
