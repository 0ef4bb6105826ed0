"""Saved fronts, and what must survive saving."""

from support import FIXTURES

VERSION_1, VERSION_2 = (FIXTURES / f"front-version-{version}.npz" for version in (1, 2))


def front_state(front):
    details = [
        (
            p.objectives,
            p.modularity,
            p.description_length,
            p.resolution_range,
            p.stability,
            p.resolution,
        )
        for p in front
    ]
    run = (front.algorithm, front.options, front.seed, front.stopped_by, front.library_version)
    times = [step.elapsed for step in front.history]
    return (
        front,
        front.index(front.best),
        details,
        front.has_structure,
        run,
        front.history,
        times,
        front.objective_names,
    )
