"""An editor's changes, each waited for until it has reached the readers."""

from tools.harness.catalogue import checked


def merge(catalogue, kept, lost):
    checked(catalogue.admin.post(f"/v1/authorities/{kept}/merge", json={"ids": [lost], "why": "One person."}))
    catalogue.settle()


def add_lines(catalogue, id, *lines, without=()):
    """Add fields to an authority record, and take out those that begin with `without`."""
    current = checked(catalogue.admin.get(f"/v1/authorities/{id}/record"))
    kept = [line for line in current.json()["mnemonic"].splitlines() if line and not line.startswith(without)]
    edit = {"mnemonic": "\n".join([kept[0], *sorted([*kept[1:], *lines], key=lambda line: line[:4])]), "why": "A test."}
    checked(catalogue.admin.put(f"/v1/authorities/{id}", json=edit, headers={"If-Match": current.headers["ETag"]}))
    catalogue.settle()
