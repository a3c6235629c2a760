"""Bytes inside JSON documents."""

import base64
import zlib


def pack(data: bytes) -> str:
    """Compress bytes into text that JSON can hold."""
    return base64.b64encode(zlib.compress(data, 1)).decode()


def unpack(text: str) -> bytes:
    """Read the bytes that `pack` wrote."""
    return zlib.decompress(base64.b64decode(text))
