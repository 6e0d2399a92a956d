"""Readers of spectra in text. Each yields records, which records.py joins."""
