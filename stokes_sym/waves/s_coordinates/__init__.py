"""Flows in coordinates that follow the free surface."""
