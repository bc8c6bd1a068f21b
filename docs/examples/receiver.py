"""A receiver for any profile, on the standard library alone:

    PROFILE=standard SECRET=whsec_... PORT=3000 python3 receiver.py
"""

import base64
import hmac
import json
import os
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

SECRET = os.environ["SECRET"]
TOLERANCE_SECONDS = 300
MAX_BYTES = 2 * 1024 * 1024  # An event is at most 1 MiB, and a third more when it is encrypted.


def mac(prefix, body, key=SECRET.encode()):
    return hmac.digest(key, prefix.encode() + body, "sha256")


def same(given, expected):
    return hmac.compare_digest(given.encode(), expected.encode())


def fresh(timestamp):
    return abs(time.time() - int(timestamp)) <= TOLERANCE_SECONDS


def standard(headers, body):
    t, key = headers["webhook-timestamp"], base64.b64decode(SECRET.removeprefix("whsec_"))
    expected = "v1," + base64.b64encode(mac(f"{headers['webhook-id']}.{t}.", body, key)).decode()
    return fresh(t) and any(same(each, expected) for each in headers["webhook-signature"].split())


def jane(headers, body):
    t = headers["x-jane-request-timestamp"]
    return fresh(t) and same(headers["x-jane-signature"], mac(f"{t}:", body).hex())


def timestamped(header, body):
    parts = dict(part.split("=", 1) for part in header.split(","))
    return fresh(parts["t"]) and same(parts["v1"], mac(f"{parts['t']}.", body).hex())


def conversio(headers, _body):
    head, claims, signature = headers["authorization"].removeprefix("Bearer ").split(".")
    expected = base64.urlsafe_b64encode(mac(f"{head}.{claims}", b"")).decode().rstrip("=")
    return same(signature, expected) and fresh(
        json.loads(base64.urlsafe_b64decode(claims + "=="))["iat"]
    )


is_authentic = {
    "standard": standard,
    "jane": jane,
    "heseya": lambda headers, body: same(headers["signature"], mac("", body).hex()),
    "rcommerce": lambda headers, body: timestamped(headers["x-rcommerce-signature"], body),
    "zephyrcart": lambda headers, body: timestamped(headers["x-zephyrcart-signature"], body),
    "conversio": conversio,
}[os.environ.get("PROFILE", "standard")]


class Receiver(BaseHTTPRequestHandler):
    def receive(self):
        headers = {name.lower(): value for name, value in self.headers.items()}
        try:
            length = int(headers["content-length"])
            if not 0 <= length <= MAX_BYTES:
                return 413
            body = self.rfile.read(length)
            if not is_authentic(headers, body):
                return 401
        except (KeyError, ValueError, OverflowError):  # A header is missing or malformed.
            return 401
        # Your own work goes here. Queue anything slow, and expect an event to come twice now and then.
        print(json.dumps(json.loads(body)), flush=True)
        return 204

    def do_POST(self):
        self.send_response(self.receive())
        self.end_headers()


if not SECRET:
    raise SystemExit("Set SECRET to the subscription's secret.")
server = ThreadingHTTPServer(("127.0.0.1", int(os.environ.get("PORT", 3000))), Receiver)
print(f"Listening on http://127.0.0.1:{server.server_port}", flush=True)
server.serve_forever()
