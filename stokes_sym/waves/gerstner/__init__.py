"""Gerstner's wave and the equatorially trapped wave."""
