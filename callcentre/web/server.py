"""`callcentre serve`: one production server process, on any operating system."""

import pydantic
import waitress

from callcentre.plan.examples import FIRST_EXAMPLE, example
from callcentre.plan.loading import revise
from callcentre.staffing.optimiser import optimise
from callcentre.stress.simulation import simulate
from callcentre.web.app import create_app
from callcentre.web.settings import Settings

REQUEST_THREADS = 16


def compile_engine() -> None:
    """Compile the hot loops, or load them from disk, so that no visitor waits for it."""
    plan = example(FIRST_EXAMPLE)
    optimise(revise(plan, {"target.over": "instant"}), time_limit_seconds=600)
    simulate(plan, runs=2)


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
