"""The functions that `networkx.community` gains, where a type checker can see them."""

from _mocd_nx.native import native_forms
from mocd_plugin._util.extras import require

__all__ = list(native_forms("networkx"))
_community = require("networkx", "networkx").community
globals().update({name: getattr(_community, name) for name in __all__})
