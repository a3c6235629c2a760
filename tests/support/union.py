"""The real union records, as five libraries."""

import json

from tests.support.needs import public_data
from tools.harness.catalogue import mustanad

LIBRARIES = ("aub", "columbia", "cornell", "nyu", "uaena")


def load_union(folder, libraries=LIBRARIES):
    """Load with the command, and return the counts of each library."""
    counts = {}
    for library in libraries:
        path = public_data(f"union/{library}.xml.gz")
        counts[library] = json.loads(mustanad("load", path, "--library", library, "--data", folder, "--json").stdout)
    return counts
