"""From equations to their expansion in the wave amplitude. docs/equations.md has the method."""
