"""Which rows under the header are units, and which columns name them."""
