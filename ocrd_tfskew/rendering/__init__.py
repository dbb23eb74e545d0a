"""Pages that we draw ourselves, for the demo, the tests and training. Private."""
