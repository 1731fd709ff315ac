"""A problem seen another way, with the maps there and back."""
