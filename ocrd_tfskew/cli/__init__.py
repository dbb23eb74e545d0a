"""The arguments of `tfskew`. Private."""
