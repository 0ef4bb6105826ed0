"""One module for each host. It reads the host's graph, and the attributes of its nodes."""
