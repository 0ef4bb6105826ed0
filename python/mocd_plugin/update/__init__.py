"""Bring a result up to date after its graph has changed, and keep the ids of its communities."""
