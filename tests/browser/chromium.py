"""Headless Chromium, driven over a pair of pipes (its DevTools protocol).

As a script: chromium.py PAGE.html WIDTH [PICTURE.png [HEIGHT]] prints the page's faults of layout
at that width, and saves a screenshot.
"""
import base64
import fcntl
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

PROGRAM = shutil.which("chromium")
FAULTS = (Path(__file__).parent / "faults.js").read_text()


class Browser:
    def __init__(self):
        self.profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        its_input, commands = os.pipe()
        answers, its_output = os.pipe()

        def connect():
            copies = [fcntl.fcntl(end, fcntl.F_DUPFD, 5) for end in (its_input, its_output)]
            os.dup2(copies[0], 3)
            os.dup2(copies[1], 4)

        # The sandbox needs privileges that containers lack; the pages are our own.
        self.process = subprocess.Popen(
            [PROGRAM, "--headless", "--no-sandbox", "--disable-gpu", "--hide-scrollbars",
             "--disable-dev-shm-usage", "--disable-background-networking", "--no-first-run",
             "--disable-component-update", "--no-proxy-server",
             "--host-resolver-rules=MAP * ~NOTFOUND", "--remote-debugging-pipe",
             f"--user-data-dir={self.profile.name}", "about:blank"],
            preexec_fn=connect, close_fds=False, stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL)
        os.close(its_input)
        os.close(its_output)
        self.commands, self.answers = open(commands, "wb"), open(answers, "rb", buffering=0)
        self.unread, self.events, self.sent, self.session = b"", [], 0, {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Log", "Network"):
            self.call(f"{domain}.enable")

    def receive(self):
        while b"\0" not in self.unread:
            more = self.answers.read(1 << 20)
            if not more:
                raise RuntimeError("Chromium has gone")
            self.unread += more
        message, self.unread = self.unread.split(b"\0", 1)
        self.events.append(json.loads(message))
        return self.events[-1]

    def call(self, method, **params):
        self.sent += 1
        message = {"id": self.sent, "method": method, "params": params, **self.session}
        self.commands.write(json.dumps(message).encode() + b"\0")
        self.commands.flush()
        while (answer := self.receive()).get("id") != self.sent:
            pass
        return answer["result"]

    def seen(self, method):
        return [event["params"] for event in self.events if event.get("method") == method]

    def evaluate(self, code):
        return self.call("Runtime.evaluate", expression=code, returnByValue=True)["result"]["value"]

    def open(self, path):
        """Returns the errors logged, and whatever else the page asked for."""
        url = Path(path).resolve().as_uri()
        self.events = []
        self.call("Page.navigate", url=url)
        while not self.seen("Page.loadEventFired"):
            self.receive()
        self.evaluate("0")
        asked = [event["request"]["url"] for event in self.seen("Network.requestWillBeSent")]
        return ([event["entry"]["text"] for event in self.seen("Log.entryAdded")]
                + [f"asks for {other}" for other in asked if other != url])

    def resize(self, width):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=800,
                  deviceScaleFactor=1, mobile=False)

    def faults(self, width, media="screen"):
        self.call("Emulation.setEmulatedMedia", media=media)
        self.resize(width)
        return self.evaluate(FAULTS)

    def screenshot(self, width, height=None):
        self.resize(width)
        height = height or self.evaluate("document.documentElement.scrollHeight")
        clip = {"x": 0, "y": 0, "width": width, "height": height, "scale": 1}
        return base64.b64decode(
            self.call("Page.captureScreenshot", captureBeyondViewport=True, clip=clip)["data"])

    def close(self):
        self.commands.close()
        self.process.wait()
        self.answers.close()
        self.profile.cleanup()


if __name__ == "__main__":
    browser = Browser()
    found = browser.open(sys.argv[1])
    if len(sys.argv) > 3:
        Path(sys.argv[3]).write_bytes(browser.screenshot(*map(int, sys.argv[2:3] + sys.argv[4:5])))
    found += browser.faults(int(sys.argv[2]))
    browser.close()
    sys.exit("\n".join(found) or None)
