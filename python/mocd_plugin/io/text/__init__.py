"""Delimited text: how its rows divide, where its header is, and whether it is a matrix."""
