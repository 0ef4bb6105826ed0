"""Turn the nodes' features into edges, which the search takes beside the graph's own.

`matrix.py` reads the features, `embedding.py` finds what they have in common with the graph, and
`neighbours.py` ties each node to the most similar others. They need SciPy and scikit-learn.
"""
