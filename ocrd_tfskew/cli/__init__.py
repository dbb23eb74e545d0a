"""The tfskew command. Private."""
