"""Which columns are inputs, outputs or anything else: as the table tells, and as the user gave them."""
