"""Script and production of text. Private."""
