"""A relay on the loopback address that imitates a far server: it delays, counts and can be cut."""

import asyncio
import threading
import time
from contextlib import contextmanager, suppress


class Relay:
    def __init__(self, target, delay):
        self.target, self.delay = target, delay
        self.port, self.bytes_to_page, self.is_cut = 0, 0, False

    async def connect(self, reader, writer):
        far_reader, far_writer = await asyncio.open_connection("127.0.0.1", self.target)
        with suppress(asyncio.CancelledError):
            await asyncio.gather(
                self._carry(reader, far_writer, False), self._carry(far_reader, writer, True)
            )

    async def _carry(self, reader, writer, to_page):
        waiting = asyncio.Queue()

        async def take():
            with suppress(OSError):
                while chunk := await reader.read(2**16):
                    waiting.put_nowait((time.monotonic() + self.delay, chunk))
            waiting.put_nowait(None)

        async def give():
            while piece := await waiting.get():
                due, chunk = piece
                await asyncio.sleep(due - time.monotonic())
                while self.is_cut:
                    await asyncio.sleep(0.02)
                self.bytes_to_page += len(chunk) * to_page
                if not writer.is_closing():
                    writer.write(chunk)

        try:
            await asyncio.gather(take(), give())
        finally:
            writer.close()


@contextmanager
def relay_to(port, delay=0.0):
    """Yield a relay to a local port, which holds each direction back by `delay` seconds."""
    relay, ready, done = Relay(port, delay), threading.Event(), threading.Event()

    async def serve():
        server = await asyncio.start_server(relay.connect, "127.0.0.1", 0)
        relay.port = server.sockets[0].getsockname()[1]
        ready.set()
        await asyncio.to_thread(done.wait)
        server.close()

    thread = threading.Thread(target=lambda: asyncio.run(serve()), daemon=True)
    thread.start()
    ready.wait()
    try:
        yield relay
    finally:
        done.set()
        thread.join(10)
