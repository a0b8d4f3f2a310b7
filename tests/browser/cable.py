"""A network cable between the browser and the server, which a test can pull."""

import contextlib
import socket
import socketserver
import threading
from urllib.parse import urlsplit


class Cable(socketserver.ThreadingTCPServer):
    daemon_threads = True
    request_queue_size = 64

    def __init__(self, site):
        super().__init__(("127.0.0.1", 0), None)
        self.url, self._port = f"http://127.0.0.1:{self.server_address[1]}", urlsplit(site).port
        self.plugged, self._ends = True, []
        threading.Thread(target=self.serve_forever, args=[0.02], daemon=True).start()

    def finish_request(self, near, address):
        self._ends.append(near)
        if self.plugged:
            with socket.create_connection(("127.0.0.1", self._port)) as far:
                back = threading.Thread(target=self._carry, args=[far, near], daemon=True)
                back.start()
                self._carry(near, far)
                back.join()

    def pull(self):
        self.plugged = False
        for end in list(self._ends):
            with contextlib.suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)

    def __exit__(self, *error):
        self.pull()
        self.shutdown()
        self.server_close()

    @staticmethod
    def _carry(source, sink):
        with contextlib.suppress(OSError):
            while data := source.recv(65536):
                sink.sendall(data)
        with contextlib.suppress(OSError):
            sink.shutdown(socket.SHUT_RDWR)
