"""Extremes over all the optimal solutions of a point that is already assessed, primal or dual."""
