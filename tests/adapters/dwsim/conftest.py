import pytest
from dwsim_files import Flowsheet
from plant_facts import read


@pytest.fixture
def sheet():
    return Flowsheet()


@pytest.fixture
def plant(sheet, tmp_path):
    return lambda: read(sheet.save(tmp_path / "plant.dwxmz"))
