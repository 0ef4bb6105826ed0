"""Read graph files as people save them, and write tables and graphs."""
