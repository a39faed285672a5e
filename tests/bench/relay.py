"""A TCP relay on loopback that holds everything back for a fixed time, in each direction."""
import contextlib
import queue
import socket
import threading
import time


def _in_background(function, *arguments):
    threading.Thread(target=function, args=arguments, daemon=True).start()


def _pump(source, target, delay):
    waiting = queue.SimpleQueue()

    def forward():
        with contextlib.suppress(OSError):
            for due, data in iter(waiting.get, None):
                time.sleep(max(0, due - time.perf_counter()))
                target.sendall(data)
            target.shutdown(socket.SHUT_WR)
    _in_background(forward)
    with contextlib.suppress(OSError):
        while data := source.recv(1 << 16):
            waiting.put((time.perf_counter() + delay, data))
    waiting.put(None)


def relay(address, port, delay):
    """Returns the port, at the same address, that leads to `port`."""
    listener = socket.create_server((address, 0))

    def serve():
        while True:
            near = listener.accept()[0]
            try:
                far = socket.create_connection((address, port))
            except OSError:
                near.close()
                continue
            for source, target in ((near, far), (far, near)):
                source.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                _in_background(_pump, source, target, delay)
    _in_background(serve)
    return listener.getsockname()[1]
