"""Starts, auto, multistart and diagnosis, put together into a Result."""
