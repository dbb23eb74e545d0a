"""Data sets and trainers; the only user of torch. Private."""
