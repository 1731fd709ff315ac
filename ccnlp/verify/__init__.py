"""What a point has earned the right to be called."""
