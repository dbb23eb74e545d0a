"""The resumable run of `tfskew`, and its exports. Private."""
