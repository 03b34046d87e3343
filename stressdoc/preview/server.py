"""Serves the preview. No address leads to a file of the report or of the computer."""

import json
from contextlib import suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from socketserver import ThreadingTCPServer
from sys import platform

from stressdoc.diagnostics import InputError
from stressdoc.preview.screen import Screen
from stressdoc.render import fonts
from stressdoc.render.template_files import FOLDER, stylesheet

LOOPBACK = "127.0.0.1"
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; connect-src 'self'; "
    "style-src 'self' 'unsafe-inline'; font-src 'self' data:; img-src data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "X-DNS-Prefetch-Control": "off",
}
_HTML = "text/html; charset=utf-8"


class Server(ThreadingTCPServer):
    daemon_threads = True
    allow_reuse_address = platform != "win32"  # there it would let two programs share the port
    request_queue_size = 64

    def __init__(self, screen: Screen, port: int) -> None:
        try:
            super().__init__((LOOPBACK, port), _Handler)
        except OSError as error:
            message = f"cannot listen on port {port}: {error.strerror}"
            raise InputError("port", message, "choose another with --port") from None
        self.screen, self.assets = screen, _assets()
        port = self.server_address[1]
        self.url = f"http://{LOOPBACK}:{port}/"
        self.hosts = {f"{LOOPBACK}:{port}", f"localhost:{port}"}


def _assets() -> dict[str, tuple[str, bytes]]:
    faces = {f"/fonts/{face.path.name}": face for face in fonts.faces()}
    css = "".join(face.rule(url) for url, face in faces.items())
    css += stylesheet("report", "screen", "preview/page")
    return {
        "/": (_HTML, (FOLDER / "preview/page.html").read_bytes()),
        "/page.js": ("text/javascript; charset=utf-8", (FOLDER / "preview/page.js").read_bytes()),
        "/page.css": ("text/css; charset=utf-8", css.encode()),
        **{url: ("font/ttf", face.path.read_bytes()) for url, face in faces.items()},
    }


class _Handler(BaseHTTPRequestHandler):
    server: Server

    def handle(self) -> None:
        with suppress(ConnectionError):  # a tab was closed
            super().handle()

    def do_GET(self) -> None:
        hosts = self.headers.get_all("Host") or []
        path = self.path.partition("?")[0]
        # Another site can point its own name at the loopback address, but cannot hide that name.
        if len(hosts) != 1 or hosts[0].lower() not in self.server.hosts:
            self.send_error(HTTPStatus.FORBIDDEN, explain=f"Open {self.server.url}")
        elif path in self.server.assets:
            self._send(*self.server.assets[path])
        elif path.startswith("/cards/"):
            self._send(_HTML, self.server.screen.view.describe(path[len("/cards/") :]).encode())
        elif path == "/events":
            self._send("text/event-stream", b"retry: 1000\n\n")
            for update in self.server.screen.updates():
                # A comment now and then finds out whether the browser is still there.
                self.wfile.write(f"data: {json.dumps(update)}\n\n".encode() if update else b":\n\n")
        else:
            self.send_error(HTTPStatus.NOT_FOUND)

    def _send(self, media_type: str, content: bytes) -> None:
        self.send_response(HTTPStatus.OK)
        for name, value in {"Content-Type": media_type, **_HEADERS}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, format: str, *args: object) -> None:
        """The terminal is for the report's diagnostics."""
