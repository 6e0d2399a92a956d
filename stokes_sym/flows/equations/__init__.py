"""A flow that is given by its equations, and solved."""
