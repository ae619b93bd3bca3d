"""How soon a server with 4 GB refuses each kind of plan, file and request that is too large."""

import io
import json
import resource
import tempfile
import time
import urllib.error
import zipfile
from base64 import b64encode

from benchmarks.yardstick import print_table, workload
from tests.support.servers import Server
from tests.support.visitor import POLL_SECONDS, Visitor

CAP_BYTES = 4 * 10**9
BANK = workload("bank").to_dict()


def plan_files():
    def bank(**keys):
        return json.dumps(BANK | keys, separators=(",", ":")).encode()

    return {
        "of 6 MB": bank(name="x" * 6 * 10**6),
        "of a million nested lists": b"[" * 10**6,
        "with a value nested 900 deep": bank(name=0).replace(b":0", b":" + b"[" * 900 + b"]" * 900),
        "of two million intervals": bank(arrivals={"calls": [1] * 2 * 10**6}),
        "of 400,000 unknown keys": bank(**{f"{n:x}": 0 for n in range(400_000)}),
        "of a million options": bank(options=[{}] * 10**6),
        "of 90,000 wrong values": bank(options=[{"name": "A", "agents": ["x"] * 3000}] * 30),
        "of 10,000 shifts with wrong keys": bank(
            shifts=[dict.fromkeys("abcdefghijklmnopqrstuvwxyz", 0)] * 10**4
        ),
        "with a number of a million digits": b'{"format": ' + b"9" * 10**6 + b"}",
    }


def workbook(text):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", text)
    return content.getvalue()


def tables():
    return {
        "of seven million rows": b"9:00,1\n" * 7 * 10**6,
        "of a million columns": b"1," * 10**6,
        "that unpacks to 700 MB": workbook(b" " * 7 * 10**8),
        "of 40 million cells": workbook(b"<row>" + b"<c/>" * 4 * 10**7),
        "with one cell, in its far corner": workbook('<row r="1048576"><c r="XFD1048576"/></row>'),
        "of a million nested tags": workbook("<a>" * 10**6),
    }


def cases(visitor):
    """Each gives the words of its refusal."""

    def table(content):
        upload = json.loads(visitor.send("/_upload", content, **{"X-Callcentre": "1"}))["id"]
        values = {"plan.data": BANK, "import-choices.data": {"upload": upload, "name": "file"}}
        while "import-answer" not in (reply := visitor.call("import-status.data", values)):
            time.sleep(POLL_SECONDS)
        words = json.dumps(reply["import-answer"])
        assert "cannot be brought in" in words
        return words

    def request(path, body, **headers):
        try:
            visitor.send(path, body, **headers)
        except urllib.error.HTTPError as error:
            return json.load(error)["error"]
        raise AssertionError("it was not refused")

    def plan_file(content):
        return visitor.ask(None, kind="file", content=b64encode(content).decode())["error"]

    def paste(text):
        columns = {"columns": ["calls"], "all_columns": ["calls"]}
        return visitor.ask(BANK, kind="paste", text=text, row=0, **columns)["error"]

    for name, content in plan_files().items():
        yield f"A plan file {name}", lambda content=content: plan_file(content)
    for name, content in tables().items():
        yield f"A table {name}", lambda content=content: table(content)
    yield "A paste of two million rows", lambda: paste("1\n" * 2 * 10**6)
    callbacks, huge = "/_dash-update-component", {"Content-Length": str(10**10)}
    yield "A request of a million nested lists", lambda: request(callbacks, b"[" * 10**6)
    yield "A request that announces 10 GB", lambda: request(callbacks, b"{", **huge)
    yield (
        "An upload that announces 10 GB",
        lambda: request("/_upload", b"1", **huge, **{"X-Callcentre": "1"}),
    )


def main():
    def row(name, refused):
        began = time.perf_counter()
        assert "fault of ours" not in refused()
        return [name, f"{(time.perf_counter() - began) / 2:.0%}"]

    with tempfile.TemporaryDirectory() as folder, Server(folder) as server:
        while len(workers := server.workers()) < 2:
            time.sleep(0.1)
        for worker in workers:
            worker.rlimit(resource.RLIMIT_AS, (CAP_BYTES, CAP_BYTES))
        rows = [row(*case) for case in cases(Visitor(server.url))]
        assert server.workers() == workers
    print_table("Refusals", ["What is sent", "Time, as a share of 2 s"], rows)


if __name__ == "__main__":
    main()
