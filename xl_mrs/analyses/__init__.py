"""The catalog, and one file for each analysis."""
