"""The private switch that times the phases of a run and changes its tuning values."""

import pytest

import mocd_plugin as mocd
from mocd_plugin._util.run_options import experiment
from support import contents, planted

GRAPH = planted(20, 25)


def test_timing_changes_no_result_and_work_is_the_same_on_any_threads():
    work = []
    for threads in (1, 3):
        with experiment() as run:
            front = mocd.hpmocd(GRAPH, seed=1, generations=3, threads=threads)
        work.append({(row.phase, row.step): row.work for row in run.phases()})
    assert contents(front) == contents(mocd.hpmocd(GRAPH, seed=1, generations=3))
    assert work[0] == work[1]
    for phase, total in ((row.phase, row.work) for row in run.phases() if not row.step):
        steps = [row.work for row in run.phases() if row.phase == phase and row.step]
        assert not steps or total == sum(steps)
    assert any(row.step and row.work for row in run.phases())


def test_a_tuning_value_holds_inside_the_block_alone():
    with experiment(min_budget=0, budget_factor=0):
        assert len(mocd.hpmocd(GRAPH, seed=1).history) == 1
    assert len(mocd.hpmocd(GRAPH, seed=1).history) > 1


@pytest.mark.parametrize("change", [{"sub_round": 2}, {"sub_rounds": 0}, {"sub_rounds": 1.5}])
def test_an_unknown_name_or_a_value_out_of_range_is_refused(change):
    with pytest.raises(ValueError, match=r"tuning value.*sub_round"), experiment(**change):
        pass
