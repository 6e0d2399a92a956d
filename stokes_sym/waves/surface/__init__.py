"""Several surface waves at once."""
