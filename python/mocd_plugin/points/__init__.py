"""What the points behind a nearest-neighbour graph add to the choice of a partition."""
