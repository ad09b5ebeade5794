"""Debian's Firefox and WebKit, which Playwright cannot drive, through their WebDriver protocols.

Each gives one tab, with the two methods of a Playwright page that `Driver` needs.
"""

import json
import os
import re
import signal
import socket
import subprocess
import tempfile
import threading
import time
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.request import ProxyHandler, Request, build_opener

from tests.web.support import TIMEOUT


class Tab:
    def __init__(self, goto, await_expression):
        self.goto = goto
        self._await = await_expression

    def evaluate(self, function, argument=None):
        call = f"(async () => ({function})({json.dumps(argument)}))()"
        reply = f"{call}.then((value) => ({{ value }}), (error) => ({{ error: String(error) }}))"
        result = json.loads(self._await(f"{reply}.then(JSON.stringify)"))
        assert "error" not in result, result["error"]
        return result.get("value")


@contextmanager
def firefox():
    import websocket

    with tempfile.TemporaryDirectory() as profile, _refusing_proxy() as proxy:
        log = os.path.join(profile, "log")
        command = ["firefox-esr", "--headless", "--profile", profile, "--remote-debugging-port=0"]
        with open(log, "w") as output, _running(command, output), open(log) as written:
            address = _retry(lambda: re.findall(r"listening on (ws:\S+)", written.read())[0])
            link = websocket.create_connection(f"{address}/session", suppress_origin=True)

            def send(method, **parameters):
                link.send(json.dumps({"id": 1, "method": method, "params": parameters}))
                reply = json.loads(link.recv())
                assert reply["type"] == "success", reply
                return reply["result"]

            def await_expression(code):
                target = {"context": tab}
                done = send("script.evaluate", expression=code, target=target, awaitPromise=True)
                return done["result"]["value"]

            send("session.new", capabilities={"alwaysMatch": {"proxy": proxy}})
            tab = send("browsingContext.create", type="tab")["context"]
            yield Tab(
                lambda url: send("browsingContext.navigate", context=tab, url=url, wait="complete"),
                await_expression,
            )


@contextmanager
def webkit():
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]

    def send(path, **body):
        request = Request(f"http://127.0.0.1:{port}/session{path}", json.dumps(body).encode())
        with build_opener(ProxyHandler({})).open(request, timeout=4 * TIMEOUT) as reply:
            return json.load(reply)["value"]

    def await_expression(code):
        return send(f"/{session}/execute/async", script=f"{code}.then(arguments[0])", args=[])

    command = ["xvfb-run", "--auto-servernum", "WebKitWebDriver", f"--port={port}"]
    with _refusing_proxy() as proxy, _running(command, subprocess.DEVNULL):
        wanted = {"alwaysMatch": {"proxy": proxy, "timeouts": {"script": 2000 * TIMEOUT}}}
        session = _retry(lambda: send("", capabilities=wanted))["sessionId"]
        yield Tab(lambda url: send(f"/{session}/url", url=url), await_expression)


BROWSERS = {"firefox": firefox, "webkit": webkit}


@contextmanager
def _refusing_proxy():
    """Yields WebDriver's settings for a proxy that refuses every host but this one."""

    class Refusal(BaseHTTPRequestHandler):  # with no methods, it answers 501
        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Refusal) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        proxies = dict.fromkeys(("httpProxy", "sslProxy"), f"127.0.0.1:{server.server_port}")
        try:
            yield {"proxyType": "manual", "noProxy": ["127.0.0.1"], **proxies}
        finally:
            server.shutdown()


@contextmanager
def _running(command, output):
    with subprocess.Popen(command, stdout=output, stderr=output, start_new_session=True) as process:
        try:
            yield
        finally:
            os.killpg(process.pid, signal.SIGTERM)


def _retry(attempt):
    """The result of `attempt`, once the browser has started."""
    deadline = time.monotonic() + TIMEOUT
    while time.monotonic() < deadline:
        with suppress(IndexError, OSError):
            return attempt()
        time.sleep(0.2)
    return attempt()
