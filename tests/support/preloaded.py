"""`preloaded.py FOLDER COMMAND... --data DIR`: the product, but `load` takes a copy of a folder that has the files in.

It spares a measuring tool the minutes of a load that the same commands have already done in this run.
"""

import os
import shutil
import sys
from pathlib import Path

loaded, *words = sys.argv[1:]
data = Path(words[words.index("--data") + 1])
if words[0] != "load":
    os.execv(sys.executable, [sys.executable, "-m", "mustanad", *words])
if not data.exists():
    shutil.copytree(loaded, data)
