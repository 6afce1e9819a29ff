"""The mathematics of DEA.

The files here state a study: its settings, its technology, its frontiers, and whether the data suit it. `models/` state
the programs, `solving/` solves them, `reference_sets/` complete a first optimum, and `optima/` explore the optimal
face.
"""
