"""A relay on the loopback address that imitates a far server or a slow link, and can be cut."""

import asyncio
import re
import threading
import time
from contextlib import contextmanager, suppress


class Relay:
    def __init__(self, target, delay, bits_a_second):
        self.target, self.delay, self.bits_a_second = target, delay, bits_a_second
        self.port, self.bytes_to_page, self.is_cut = 0, 0, False
        self.requests_held, self._holds = 0, {}
        self._busy_until = {True: 0.0, False: 0.0}  # All connections share each direction's rate.

    def hold_back(self, pattern, seconds):
        """Delay further each request whose path matches a regular expression."""
        self._holds[re.compile(rf"GET \S*{pattern}".encode())] = seconds

    def _arrival(self, chunk, to_page):
        sent = time.monotonic()
        if self.bits_a_second:
            sent = max(sent, self._busy_until[to_page]) + 8 * len(chunk) / self.bits_a_second
            self._busy_until[to_page] = sent
        held = [seconds for request, seconds in self._holds.items() if request.match(chunk)]
        self.requests_held += bool(held)
        return sent + self.delay + sum(held)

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
                    waiting.put_nowait((self._arrival(chunk, to_page), chunk))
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
def relay_to(port, delay=0.0, bits_a_second=None):
    """Yield a relay to a local port, which holds each direction back by `delay` seconds."""
    relay, ready, done = Relay(port, delay, bits_a_second), threading.Event(), threading.Event()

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
