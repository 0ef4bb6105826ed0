"""`load` refuses a damaged or a newer file, and says which it is."""

import json
import random

import networkx as nx
import numpy as np
import pytest

import mocd_plugin as mocd
from support.saved import VERSION_1, VERSION_2, front_state


def rewritten(tmp_path, header=(), **changes):
    with np.load(VERSION_2) as original:
        arrays = dict(original)
    text = json.dumps(json.loads(arrays["header"].tobytes()) | dict(header))
    arrays |= {"header": np.frombuffer(text.encode(), np.uint8), **changes}
    np.savez(tmp_path / "changed.npz", **arrays)
    return tmp_path / "changed.npz"


def test_a_newer_file_says_to_upgrade(tmp_path):
    with pytest.raises(ValueError, match=r"format version 5.*Upgrade"):
        mocd.load(rewritten(tmp_path, {"format_version": 5}))


@pytest.mark.parametrize(
    "change",
    [
        {"header": {"nodes": 10**15}},
        {"header": {"nodes": [1, 1, 2, 3, 4, 5]}},
        {"header": {"nodes": [1, 2, 3, 4, 5, None]}},
        {"header": {"nodes": "abcdef"}},
        {"header": {"history": [[1, "x", 2, 3]]}},
        {"header": {"seed": 1.5}},
        {"header": {"recommend": {"by": "x"}}},
        {"labels_0": np.array([0, 0, 0, 0, 0, 9], np.uint8)},
        {"labels_0": np.array([0, 0, 0, 2, 2, 2], np.uint8)},
        {"labels_0": np.array([print] * 6)},
        {"header": {"has_structure": "yes"}},
        {"header": {"format_version": 0}},
        {"stabilities": np.full((4, 2), 1.5)},
        {"stabilities": np.full((1, 2), 0.5)},
        {"terms": np.full((1, 2), np.nan)},
    ],
)
def test_contents_that_do_not_fit_are_damage(change, tmp_path):
    with pytest.raises(ValueError, match=r"changed\.npz is damaged"):
        mocd.load(rewritten(tmp_path, **change))


@pytest.mark.parametrize("fixture", [VERSION_1, VERSION_2])
def test_random_damage_gives_the_same_front_or_a_clear_error(fixture, tmp_path):
    original, expected = fixture.read_bytes(), front_state(mocd.load(fixture))
    draw, path, errors = random.Random(1), tmp_path / "damaged.npz", []
    for trial in range(400):
        data = bytearray(original[: draw.randrange(len(original))] if trial % 4 == 0 else original)
        for _ in range(draw.randrange(4) if data else 0):
            data[draw.randrange(len(data))] = draw.randrange(256)
        path.write_bytes(data)
        try:
            assert front_state(mocd.load(path)) == expected
        except ValueError as error:
            errors.append(str(error))
    assert len(errors) > 100
    assert all("is damaged" in error for error in errors)


@pytest.mark.parametrize(
    ("name", "node", "value"),
    [("pins", 1, 99), ("pins", 1, -2), ("pins", 32, 0), ("pins", 33, 0), ("sizes", 3, np.nan)],
)
def test_damaged_fixed_nodes_or_sizes_are_refused(name, node, value, tmp_path):
    options = {"quality": "cpm", "node_sizes": [1] * 34, "fixed": {0: "a", 33: "b"}}
    mocd.hpmocd(nx.karate_club_graph(), seed=1, **options).save(tmp_path / "front.npz")
    with np.load(tmp_path / "front.npz") as saved:
        arrays = dict(saved)
    arrays[name][node] = value
    np.savez(tmp_path / "front.npz", **arrays)
    with pytest.raises(ValueError, match=r"damaged.*(fixed|size)"):
        mocd.load(tmp_path / "front.npz")
