"""Flows in coordinates other than the Cartesian ones."""
