import pytest
from support.stand_in import System
from support.vba import Excel

from xlfuncs.cli import main


@pytest.fixture(scope="module")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "xlfuncs.xlam"
    assert main(["addin", "build", "-o", str(path)]) == 0
    return path


@pytest.fixture
def system():
    return System()


@pytest.fixture
def excel(addin, system):
    return Excel(addin, system)
