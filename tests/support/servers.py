"""Real servers on free ports of this machine, and a proxy that takes them in turn."""

import http.client
import itertools
import os
import socket
import subprocess
import sys
import threading
import time
import urllib.request
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import psutil

ROOT = Path(__file__).parents[2]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Server:
    """gunicorn with two workers. `settings` are named as in `Settings`."""

    def __init__(self, data_dir, **settings):
        self.data_dir, self.port = Path(data_dir), free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.settings = {"data_dir": data_dir} | settings

    def command(self):
        return ["gunicorn", "--workers", "2", "--bind", f"127.0.0.1:{self.port}", "app:server"]

    def start(self):
        own = {f"CALLCENTRE_{name.upper()}": str(value) for name, value in self.settings.items()}
        with (self.data_dir / "server.log").open("a") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-m", *self.command()],
                cwd=ROOT,
                env=os.environ | own,
                stdout=log,
                stderr=log,
            )
        deadline = time.monotonic() + 120
        while self.process.poll() is None and time.monotonic() < deadline:
            try:
                urllib.request.urlopen(f"{self.url}/healthz", timeout=60).close()
                return self
            except OSError:
                time.sleep(0.1)
        self.stop()
        raise RuntimeError(f"the server did not start:\n{self.log()}")

    def workers(self):
        return psutil.Process(self.process.pid).children()

    def kill_workers(self):
        for worker in self.workers():
            worker.kill()

    def stop(self):
        self.process.terminate()
        self.process.wait(60)

    def log(self):
        return (self.data_dir / "server.log").read_text()

    __enter__ = start

    def __exit__(self, *_):
        self.stop()


class RoundRobin(ThreadingHTTPServer):
    """Each request goes to the next server, so nothing can lean on a sticky session."""

    request_queue_size = 64

    def __init__(self, servers):
        super().__init__(("127.0.0.1", 0), _Forward)
        self.ports = itertools.cycle([server.port for server in servers])
        self.url = f"http://127.0.0.1:{self.server_port}"
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def handle_error(self, *_):
        """A tab that closes drops its requests."""

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()


class _Forward(BaseHTTPRequestHandler):
    def forward(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        upstream = http.client.HTTPConnection("127.0.0.1", next(self.server.ports))
        upstream.request(
            self.command, self.path, body, dict(self.headers) | {"Connection": "close"}
        )
        response = upstream.getresponse()
        self.send_response_only(response.status)
        for header in response.getheaders():
            self.send_header(*header)
        self.end_headers()
        self.wfile.write(response.read())
        upstream.close()

    do_GET = do_POST = do_DELETE = forward
