"""`Graph`, `Layers`, changes to a graph, and the `Problem` that a search solves."""
