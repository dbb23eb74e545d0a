"""Reading and writing PAGE and ALTO. Private."""
