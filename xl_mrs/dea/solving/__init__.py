"""From a technology and some points to their scores, reference sets and targets, each with its certificate."""
