"""Pictures on matplotlib, and the interactive page of `explore`."""
