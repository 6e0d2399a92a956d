"""Flows that are given by their particle paths."""
