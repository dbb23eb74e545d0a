"""The shipped model files and their loader. Private."""
