"""A wave packet with a slowly varying envelope."""
