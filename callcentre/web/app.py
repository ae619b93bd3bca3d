"""Builds the Dash app."""

from pathlib import Path

import flask
from dash import Dash

from callcentre.plan.limits import MAX_FILE_BYTES
from callcentre.web import shell, workspace
from callcentre.web.pages import PAGES
from callcentre.web.services import Services
from callcentre.web.sessions import remember_session
from callcentre.web.settings import Settings

_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title><link rel="icon" href="ICON">{%css%}</head>
<body>{%app_entry%}<footer>{%config%}{%scripts%}{%renderer%}</footer></body>
</html>"""


def create_app(settings: Settings | None = None) -> Dash:
    services = Services.from_settings(settings or Settings())
    app = Dash(
        __name__,
        title="callcentre",
        update_title="",
        assets_folder=str(_assets_folder()),
        compress=True,
        health_endpoint="healthz",
        enable_mcp=False,
        suppress_callback_exceptions=True,  # each page's components exist only while it is open
        meta_tags=[{"name": "viewport", "content": "width=device-width, initial-scale=1"}],
    )
    app.index_string = _INDEX.replace("ICON", app.get_asset_url("logo.svg"))
    app.layout = shell.layout()
    shell.register(app, services.links)
    workspace.register(app, services.links)
    for path, page in PAGES.items():
        for view in page.views:
            view.register(app, services, path)

    server = app.server
    server.config["MAX_CONTENT_LENGTH"] = 3 * MAX_FILE_BYTES  # an encoded file, and the open plan
    server.extensions["callcentre"] = services
    upload_path = f"{app.config.routes_pathname_prefix}_upload"
    server.add_url_rule(upload_path, "upload", services.uploads.respond, methods=["POST", "DELETE"])
    server.after_request(remember_session)
    server.after_request(_keep_links_private)
    return app


def _assets_folder() -> Path:
    """Inside the package when it is installed from a wheel, and beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "assets" if (package / "assets").is_dir() else package.parent / "assets"


def _keep_links_private(response: flask.Response) -> flask.Response:
    response.headers["Referrer-Policy"] = "no-referrer"
    return response
