"""A table of units: its variables and their roles, its panel, and the cell that each value came from."""
