"""A container's limits on processors and memory."""

import math

import pytest

from mocd_plugin._util.machine import cpu_quota, memory_limit


def test_a_containers_memory_limit_is_read(tmp_path):
    (tmp_path / "membership").write_text("0::/job\n")
    (tmp_path / "job").mkdir()
    (tmp_path / "job" / "memory.max").write_text("max\n")
    assert memory_limit(tmp_path, tmp_path / "membership") == math.inf
    (tmp_path / "memory.max").write_text("1000\n")
    assert memory_limit(tmp_path, tmp_path / "membership") == 1000


@pytest.mark.parametrize(
    ("membership", "files", "expected"),
    [
        ("0::/", {"cpu.max": "150000 100000"}, 1.5),
        ("0::/a/b", {"a/cpu.max": "200000 100000", "a/b/cpu.max": "max 100000"}, 2),
        ("0::/", {"cpu.max": "max 100000"}, math.inf),
        (
            "3:memory:/\n2:cpu,cpuacct:/docker/1",
            {"cpu,cpuacct/cpu.cfs_quota_us": "50000", "cpu,cpuacct/cpu.cfs_period_us": "100000"},
            0.5,
        ),
        ("1:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, math.inf),
        (
            "2:cpuacct,cpu:/a job",
            {
                "cpu,cpuacct/a job/cpu.cfs_quota_us": "50000",
                "cpu,cpuacct/a job/cpu.cfs_period_us": "100000",
            },
            0.5,
        ),
        ("0::/a job", {"a job/cpu.max": "300000 100000"}, 3),
        ("", {}, math.inf),
    ],
)
def test_a_containers_quota_is_read(tmp_path, membership, files, expected):
    for name, text in {**files, "membership": membership}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert cpu_quota(tmp_path, tmp_path / "membership") == expected
