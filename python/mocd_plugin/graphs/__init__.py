"""Edges as arrays, from which files, hosts and models all start."""
