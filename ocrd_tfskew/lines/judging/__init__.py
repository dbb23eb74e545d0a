"""The learned step that decides which pieces join, which lines are writing, and what role each has."""
