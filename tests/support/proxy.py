"""A loopback proxy that can hold back what clients send, as a broken network does, and deliver it late."""

import asyncio
from contextlib import suppress


class HoldingProxy:
    def __init__(self, port, target):
        self.port, self.target = port, target
        self.open = asyncio.Event()
        self.open.set()
        self.held = set()
        """The connections that have bytes waiting."""

    async def __aenter__(self):
        self._server = await asyncio.start_server(self._connect, "127.0.0.1", self.port)
        return self

    async def __aexit__(self, *_):
        self._server.close()

    async def release(self):
        """Deliver all that was held, and give the server a moment to act on it."""
        self.open.set()
        while self.held:
            await asyncio.sleep(0.05)
        await asyncio.sleep(1)

    async def _connect(self, client_reader, client_writer):
        server_reader, server_writer = await asyncio.open_connection("127.0.0.1", self.target)
        answers = asyncio.create_task(self._answer(server_reader, client_writer))
        with suppress(ConnectionError):
            while data := await client_reader.read(1 << 16):
                self.held.add(client_reader)
                await self.open.wait()
                server_writer.write(data)
                self.held.discard(client_reader)
        await asyncio.sleep(1)
        answers.cancel()
        server_writer.close()
        client_writer.close()

    async def _answer(self, server_reader, client_writer):
        with suppress(ConnectionError):
            while data := await server_reader.read(1 << 16):
                client_writer.write(data)
