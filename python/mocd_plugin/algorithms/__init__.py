"""The algorithms, one file each. Each checks its own options, and names its search in the core."""

from mocd_plugin.algorithms._hierarchy import hierarchy
from mocd_plugin.algorithms._hpmocd import hpmocd
from mocd_plugin.algorithms._insga2 import insga2
from mocd_plugin.algorithms._leiden import leiden
from mocd_plugin.algorithms._moganet import moganet
from mocd_plugin.algorithms._mogga import mogga
from mocd_plugin.algorithms._pcacd import pcacd
from mocd_plugin.algorithms._score import score

__all__ = ["hierarchy", "hpmocd", "insga2", "leiden", "moganet", "mogga", "pcacd", "score"]
