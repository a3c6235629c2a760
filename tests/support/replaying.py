"""`replaying.py record|replay FOLDER COMMAND...`: the product, with the answers of `match` kept, or given again.

It spares the scoring tool a second load, when it is to score a part of the names that it has just looked up.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

mode, kept, *words = sys.argv[1:]
product = [sys.executable, "-m", "mustanad", *words]
if words[0] != "match":
    sys.exit(0) if mode == "replay" else os.execv(sys.executable, product)
names = Path(words[1])
queries, file = names.read_text("utf-8").splitlines(), Path(kept, names.stem + ".json")
if mode == "record":
    answers = subprocess.run(product, stdout=subprocess.PIPE, check=True).stdout.decode().splitlines()
    file.write_text(json.dumps(dict(zip(queries, answers, strict=True))))
known = json.loads(file.read_text())
sys.stdout.buffer.write("".join(known[query] + "\n" for query in queries).encode())
