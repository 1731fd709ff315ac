"""Constraint consensus: feasibility vectors, rules, step adjusters and the one loop."""
