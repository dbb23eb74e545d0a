"""Cohen-class time-frequency distributions; knows nothing of pages. Private."""
