"""Flows that are derived in small pieces: a sum of many waves, or a stack of layers."""
