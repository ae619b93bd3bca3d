"""The entry point for gunicorn: `gunicorn app:server`."""

from callcentre.web.app import create_app

app = create_app()
server = app.server
