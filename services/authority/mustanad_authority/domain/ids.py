"""The ids of names and authorities, and the digests that keys are made of."""

import hashlib


def digest(*parts: str) -> str:
    """A short key for texts of any length: 96 bits, which a billion keys will not collide in."""
    return hashlib.blake2b("\x1f".join(parts).encode(), digest_size=12).hexdigest()


def id_number(id: str) -> int:
    """Return the number in an authority's id: 7 for `m7`."""
    return int(id[1:])


def member_id(key: str) -> str:
    """Return the id of the name that holds a member's authority record."""
    return "r" + digest(key)


def edit_id(authority: str) -> str:
    """Return the id of the name that holds the cataloguers' own record of an authority."""
    return f"c{authority}"
