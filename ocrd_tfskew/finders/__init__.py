"""Finders propose the centre lines of a page. Private."""
