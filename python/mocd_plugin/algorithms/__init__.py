"""The public searches. `call.py` has what they share, and `_mocd_nx/catalog.py` their options."""
