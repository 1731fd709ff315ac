"""`auto`: a schedule of ingredients that finds a feasible point from any start."""
