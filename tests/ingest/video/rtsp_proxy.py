"""Stands between Dosen and the tests' RTSP server, to make a faulty camera or network of a sound one."""

import socket
import struct
import threading
from contextlib import contextmanager, suppress
from socketserver import BaseRequestHandler, ThreadingTCPServer


@contextmanager
def tampered(server, request=lambda text: text, stamp=lambda ticks: ticks):
    """The address of the same stream, with the client's requests and the stamps of RTP over TCP rewritten."""

    def answer(camera, client):
        with suppress(OSError, struct.error), camera.makefile("rb") as stream:
            while mark := stream.read(1):
                if mark != b"$":
                    client.sendall(mark)
                    continue
                channel, length = struct.unpack(">BH", head := stream.read(3))
                packet = bytearray(stream.read(length))
                if channel == 0:
                    struct.pack_into(">I", packet, 4, stamp(*struct.unpack_from(">I", packet, 4)) % 2**32)
                client.sendall(mark + head + packet)

    class Handler(BaseRequestHandler):
        def handle(self):
            with suppress(OSError), socket.create_connection(("127.0.0.1", server.port)) as camera:
                threading.Thread(target=answer, args=[camera, self.request], daemon=True).start()
                while text := self.request.recv(65536):
                    camera.sendall(request(text))
                camera.shutdown(socket.SHUT_RDWR)

    with ThreadingTCPServer(("127.0.0.1", 0), Handler) as proxy:
        proxy.daemon_threads = True
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        try:
            yield server.address().replace(f":{server.port}/", f":{proxy.server_address[1]}/")
        finally:
            proxy.shutdown()
