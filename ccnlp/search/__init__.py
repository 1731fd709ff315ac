"""The portfolio of launches, the incumbent, and the loop that acts on each verdict."""
