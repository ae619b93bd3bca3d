"""`callcentre serve`: one production server process, on any operating system."""

import pydantic
import waitress

from callcentre.plan.examples import EXAMPLE_NAMES, example
from callcentre.staffing.optimiser import optimise
from callcentre.web.app import create_app
from callcentre.web.settings import Settings

REQUEST_THREADS = 16


def compile_engine() -> None:
    """Compile the hot loops, or load them from disk, so that no visitor waits for it."""
    for key in EXAMPLE_NAMES:
        optimise(example(key))


def serve(host: str, port: int) -> None:
    """Raises `OSError`, with the cause, if the server cannot start."""
    try:
        app = create_app(Settings())
    except pydantic.ValidationError as error:
        first = error.errors()[0]
        raise OSError(f"CALLCENTRE_{str(first['loc'][0]).upper()}: {first['msg']}") from None
    compile_engine()
    try:
        server = waitress.create_server(app.server, host=host, port=port, threads=REQUEST_THREADS)
    except (OSError, ValueError) as error:
        raise OSError(f"cannot listen on {host}:{port}: {error}") from None
    port = getattr(server, "effective_port", port)
    print(f"callcentre is running at http://{host}:{port}/ (Ctrl+C stops it)", flush=True)
    server.run()
