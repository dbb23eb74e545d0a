"""Single lines, straightened, and what the strip model reads off them. Private."""
