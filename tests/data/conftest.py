import pytest

from tests.support.tables import (
    Command,
)


@pytest.fixture
def cli(tmp_path, capsys):
    return Command(tmp_path, capsys)
