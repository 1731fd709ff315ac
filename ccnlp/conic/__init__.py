"""Interior points of cones and matrix inequalities, and the SOCP solver."""
