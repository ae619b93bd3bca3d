"""Makes the requests that a browser tab would, without the browser."""

import gzip
import http.cookiejar
import json
import secrets
import time
import urllib.request

POLL_SECONDS = 0.12


def callback(dependencies, first_output, values):
    """The body of a request to the callback with this output. `values` are by "id.property"."""
    (found,) = (d for d in dependencies if d["output"].strip(".").split("...")[0] == first_output)

    def filled(parts):
        return [part | {"value": values.get(f"{part['id']}.{part['property']}")} for part in parts]

    outputs = [
        dict(zip(("id", "property"), output.split("."), strict=True))
        for output in found["output"].strip(".").split("...")
    ]
    return {
        "output": found["output"],
        "outputs": outputs if found["output"].startswith("..") else outputs[0],
        "inputs": filled(found["inputs"]),
        "state": filled(found["state"]),
        "changedPropIds": [],
    }


class Visitor:
    def __init__(self, url):
        cookies = urllib.request.HTTPCookieProcessor(http.cookiejar.CookieJar())
        self.url, self._opener = url, urllib.request.build_opener(cookies)
        self._opener.open(f"{url}/").close()
        self.dependencies = json.loads(self.send("/_dash-dependencies"))

    def send(self, path, body=None, **headers):
        headers |= {"Content-Type": "application/json", "Accept-Encoding": "gzip"}
        with self._opener.open(
            urllib.request.Request(self.url + path, body, headers), timeout=60
        ) as reply:
            return (
                gzip.decompress(reply.read()) if reply.headers["Content-Encoding"] else reply.read()
            )

    def call(self, first_output, values):
        body = json.dumps(callback(self.dependencies, first_output, values)).encode()
        return json.loads(self.send("/_dash-update-component", body))["response"]

    def ask(self, plan, **request):
        return json.loads(self.send("/_edit", json.dumps(request | {"plan": plan}).encode()))

    def share(self, plan):
        return self.ask(plan, kind="share", key=secrets.token_hex(32), page="/")

    def poll(self, view, plan):
        reply = self.call(f"{view}-status.data", {"plan.data": plan, "tab.data": "tab"})
        return reply[f"{view}-status"]["data"]

    def result(self, view, plan):
        while (status := self.poll(view, plan))["state"] == "running":
            time.sleep(POLL_SECONDS)
        return status
