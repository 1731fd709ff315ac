"""Things that become a Model."""
