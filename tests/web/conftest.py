import pytest

from callcentre.web.app import create_app
from callcentre.web.settings import Settings
from callcentre.web.store.database import open_database
from tests.support.visitor import callback


@pytest.fixture
def engine(store):
    yield (engine := open_database(Settings(**store)))
    engine.dispose()


class App:
    """The dashboard in this process, and one visitor to it."""

    def __init__(self, **settings):
        dash = create_app(Settings(**settings))
        self.server, self.dependencies = dash.server, dash._callback_list
        self.services, self.client = self.server.extensions["callcentre"], self.server.test_client()

    def post(self, first_output, values):
        body = callback(self.dependencies, first_output, values)
        return self.client.post("/_dash-update-component", json=body)

    def ask(self, plan, **request):
        return self.client.post("/_edit", json=request | {"plan": plan}).json


@pytest.fixture
def new_app(tmp_path):
    return lambda **settings: App(**{"data_dir": tmp_path} | settings)
