"""The angle of the text lines, from projection profiles. Private."""
