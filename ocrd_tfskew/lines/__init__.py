"""Line finders, and the builder that any of them feeds. Private."""
