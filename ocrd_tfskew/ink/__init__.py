"""Any image to clean ink and its scale. Private."""
