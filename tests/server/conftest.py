import pytest

from sample_models.builder import Builder
from sample_models.parts import CONCRETE, Base
from tests.server.running import PATIENCE, TOKEN, Server


@pytest.fixture(scope="session")
def tiny(tmp_path_factory):
    """One plate, BP1, with four anchors in a block."""
    model = Builder()
    model.element("IfcFooting", "Block", [model.box(-600, 600, -600, 600, -600, 0)], CONCRETE)
    Base(column=None).build(model)
    return model.write(tmp_path_factory.mktemp("model") / "tiny.ifc")


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """With no token, as on an engineer's own machine."""
    data = tmp_path_factory.mktemp("server") / "data"
    with Server(data, "--jobs", 2, "--calc-time-limit", PATIENCE, "--lease", PATIENCE) as running:
        yield running


@pytest.fixture(scope="session")
def guarded(tmp_path_factory):
    """With a token, and a limit of 1 MiB on uploads."""
    data = tmp_path_factory.mktemp("guarded") / "data"
    with Server(data, "--upload-limit", 1, "--calc-time-limit", PATIENCE, token=TOKEN) as running:
        yield running


@pytest.fixture
def data(tmp_path):
    return tmp_path / "data"
