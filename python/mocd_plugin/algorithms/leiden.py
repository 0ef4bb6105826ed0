"""One partition at one resolution."""

from _mocd_nx import catalog
from mocd_plugin import _core
from mocd_plugin._util.memory import GRAPH_ALONE
from mocd_plugin.algorithms.call import Call, public
from mocd_plugin.algorithms.initial import request_of
from mocd_plugin.graph.split import refuse_split
from mocd_plugin.results.partition import Partition, partitions_of
from mocd_plugin.results.statistics import keep_incident_weights
from mocd_plugin.update.update import stand_alone


@public(catalog.LEIDEN, takes_split_graphs=True)
def leiden(call: Call) -> Partition:
    options = call.options
    if options["max_size"] is not None:
        refuse_split(call.data, "max_size")
    problem = call.problem(GRAPH_ALONE)
    call.agree(options | {"quality": call.model_options.quality}, problem.graph)
    request = request_of(call, problem)
    found = _core.single_leiden(problem.core, request, call.core_options(options["iterations"]))
    [partition] = partitions_of(problem, [found])
    keep_incident_weights(partition, problem.graph)
    stand_alone(partition, options["resolution"], {"max_size": options["max_size"]})
    return partition
