"""The algorithms. Each checks its own options, and names its search in the core."""

from mocd_plugin.algorithms._baselines import ccm, ganet, krm, moganet, shi_mocd
from mocd_plugin.algorithms._cdrme import cdrme
from mocd_plugin.algorithms._evolve import evolve
from mocd_plugin.algorithms._hierarchy import hierarchy
from mocd_plugin.algorithms._hpmocd import hpmocd
from mocd_plugin.algorithms._insga2 import insga2
from mocd_plugin.algorithms._leiden import leiden
from mocd_plugin.algorithms._mogga import mogga
from mocd_plugin.algorithms._pcacd import pcacd
from mocd_plugin.algorithms._score import score

__all__ = [
    "ccm",
    "cdrme",
    "evolve",
    "ganet",
    "hierarchy",
    "hpmocd",
    "insga2",
    "krm",
    "leiden",
    "moganet",
    "mogga",
    "pcacd",
    "score",
    "shi_mocd",
]
