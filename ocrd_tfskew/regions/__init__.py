"""Lines into typed regions, in reading order. Private."""
