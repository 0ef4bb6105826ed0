import pytest
from hypothesis import HealthCheck, settings

pytest.register_assert_rewrite("support")

from support import ALGORITHMS, HOSTS, graph_tool  # noqa: E402

#: The folders whose tests all get the mark `hosts`.
HOST_FOLDERS = {"hosts", "io", "plot", "points", "project", "storage"}

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)  # before `-m` selects
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.parent.name in HOST_FOLDERS or {"host", "gt"} & set(item.fixturenames):
            item.add_marker("hosts")


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    """So that no test leaves a file in the checkout."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture(params=ALGORITHMS)
def algorithm(request):
    """Each algorithm and variant, with few enough generations to be quick."""
    return ALGORITHMS[request.param]


@pytest.fixture(params=HOSTS)
def host(request):
    return HOSTS[request.param]


@pytest.fixture
def gt():
    return graph_tool()
