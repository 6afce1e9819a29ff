"""What the solving comes to, by row and by name. The report, the formulas and the hosts get their answers only here."""
