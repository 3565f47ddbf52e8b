"""An installed Firefox, driven by WebDriver BiDi. Playwright drives only its own build of it."""

import json
import os
import shutil
import subprocess
from contextlib import closing, contextmanager
from pathlib import Path

import websocket

from tests.browser.harness import wait_until
from tests.browser.watch import Watch

QUIET = {
    "network.dns.disabled": True,  # The servers of the tests have numeric addresses.
    "network.proxy.type": 0,
    "network.trr.mode": 5,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
    "app.normandy.enabled": False,
    "browser.newtabpage.enabled": False,
    "browser.region.network.url": "",
    "datareporting.policy.dataSubmissionEnabled": False,
    "datareporting.healthreport.uploadEnabled": False,
    "dom.push.connection.enabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
}


def find_firefox():
    names = [os.environ.get("FIREFOX", ""), "firefox-esr", "firefox"]
    return next(filter(None, map(shutil.which, filter(None, names))), None)


class Tab:
    """Firefox's one tab. Its `watch` has the errors that its pages logged or showed."""

    def __init__(self, connection):
        self._connection, self._count, self.watch = connection, 0, Watch()
        self._send("session.new", capabilities={})
        self._send("session.subscribe", events=["log.entryAdded"])
        script = Path(__file__).with_name("watch.js").read_text()
        script = f"() => {{ globalThis.reportErrorOnPage = console.error; {script} }}"
        self._send("script.addPreloadScript", functionDeclaration=script)
        self._context = self._send("browsingContext.getTree")["contexts"][0]["context"]

    def _send(self, method, **parameters):
        self._count += 1
        self._connection.send(
            json.dumps({"id": self._count, "method": method, "params": parameters})
        )
        while (message := json.loads(self._connection.recv()))["type"] == "event":
            if message["params"]["level"] == "error":
                self.watch.note(message["params"]["text"])
        if message["type"] == "error":
            raise RuntimeError(f"{method} failed: {message['message']}")
        return message["result"]

    def go_to(self, address):
        self._send("browsingContext.navigate", context=self._context, url=address, wait="complete")

    def evaluate(self, expression):
        """Return the value of a JavaScript expression, as JSON would carry it."""
        reply = self._send(
            "script.evaluate",
            expression=f"JSON.stringify(({expression}) ?? null)",
            target={"context": self._context},
            awaitPromise=False,
        )
        if reply["type"] == "exception":
            raise RuntimeError(f"{expression} failed: {reply['exceptionDetails']['text']}")
        return json.loads(reply["result"]["value"])

    def holds(self, condition):
        return self.evaluate(f"Boolean({condition})")

    def wait_for(self, condition):
        try:
            wait_until(lambda: self.holds(condition), f"this is true: {condition}")
        except TimeoutError as failure:
            failure.add_note(f"The page says: {self.evaluate('document.body.innerText')}")
            raise

    def press_mouse(self, *places):
        """Press the button at the first place, and let go at the last. One place makes a click."""
        first, *rest = [{"type": "pointerMove", "x": round(x), "y": round(y)} for x, y in places]
        down, up = ({"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp"))
        mouse = {"type": "pointer", "id": "mouse", "actions": [first, down, *rest, up]}
        self._send("input.performActions", context=self._context, actions=[mouse])


@contextmanager
def firefox(profile):
    """Start Firefox with an empty `profile` folder, and fail at the end on any error of a page."""
    lines = [f"user_pref({json.dumps(name)}, {json.dumps(to)});" for name, to in QUIET.items()]
    (profile / "user.js").write_text("\n".join(lines))
    command = [find_firefox(), "--headless", "--no-remote", "--profile", profile]
    command += ["--remote-debugging-port=0", "about:blank"]
    environment = os.environ | {
        "HOME": str(profile),
        "MOZ_DISABLE_NONLOCAL_CONNECTIONS": "1",
        "MOZ_CRASHREPORTER_DISABLE": "1",
        "MOZ_HEADLESS_WIDTH": "1366",
        "MOZ_HEADLESS_HEIGHT": "1100",
    }
    log, announcement = profile / "firefox.log", profile / "WebDriverBiDiServer.json"

    def port():
        if process.poll() is not None:
            raise RuntimeError(f"Firefox ended at once:\n{log.read_text()}")
        try:
            return json.loads(announcement.read_text())["ws_port"]
        except (OSError, ValueError):
            return None

    with log.open("w") as output:
        process = subprocess.Popen(command, env=environment, stdout=output, stderr=output)
    try:
        address = f"ws://127.0.0.1:{wait_until(port, 'Firefox listens')}/session"
        options = {"timeout": 60, "suppress_origin": True, "http_no_proxy": ["127.0.0.1"]}
        with closing(websocket.create_connection(address, **options)) as connection:
            tab = Tab(connection)
            try:
                yield tab
                for error in tab.evaluate("globalThis.errorsOnPage?.() ?? []"):
                    tab.watch.note(error)
            finally:  # After a failure too, since an error on the page is its likely cause.
                assert not tab.watch.errors, "The page had errors:\n" + "\n".join(tab.watch.errors)
    finally:
        process.terminate()
        process.wait(60)
