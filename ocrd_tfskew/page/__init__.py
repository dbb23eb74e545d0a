"""Results into PAGE-XML and out of it. Private."""
