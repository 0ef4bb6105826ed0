"""Tables of edges, in files and in memory."""
