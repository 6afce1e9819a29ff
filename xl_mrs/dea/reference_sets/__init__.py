"""The paper's ways from one optimal solution to the maximal reference set: models (6), (7) and (9)."""
