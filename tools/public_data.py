"""Where the public data sets are kept. docs/internals/measuring.md says what they are and where they come from."""

import os
from pathlib import Path

DATA = Path(os.environ.get("MUSTANAD_SHARED", Path(__file__).resolve().parents[2] / "shared")) / "data"
