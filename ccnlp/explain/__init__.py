"""Why a model does not start, by row and variable name."""
