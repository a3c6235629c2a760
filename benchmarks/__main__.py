"""python -m benchmarks [NAME...] [--sizes 10000,100000] [--keep DIR]

Each benchmark prints its figures. Run them on an idle machine: only ratios taken within one run can be compared.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks import distributed, growth, loading, one_name, propagation, references, serving
from tools.public_data import DATA

_SEARCHED = (DATA / "names" / "digital-scriptorium.jsonl", DATA / "names" / "viaf.jsonl")


def script(name: str, *arguments: Path) -> None:
    subprocess.run([sys.executable, "-m", f"benchmarks.{name}", *arguments], check=True)


def main() -> None:
    benchmarks = {
        "load": loading.embedded,
        "load-distributed": distributed.load,
        "load-two-instances": distributed.one_and_two,
        "match": loading.matching,
        "one-name": one_name.run,
        "references": lambda folder: references.run((arguments.keep or folder) / "references"),
        "merge": propagation.merge,
        "freshness": propagation.freshness,
        "fairness": propagation.fairness,
        "growth": lambda folder: growth.run(arguments.keep or folder, sizes),
        "serving": lambda folder: serving.run((arguments.keep or folder) / "serving", sizes),
        "filing": lambda _: script("filing", *sorted(DATA.glob("union/*.xml.gz"))),
        "reading": lambda _: script("reading"),
        "search-quality": lambda _: script("search_quality", *_SEARCHED),
    }
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"Default: all of {', '.join(benchmarks)}.")
    parser.add_argument("--sizes", default="10000,100000,1000000", help="Authorities, for `growth` and `serving`.")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="Keep the large catalogues, or go on from them.")
    arguments = parser.parse_args()
    sizes = list(map(int, arguments.sizes.split(",")))
    if unknown := set(arguments.names) - benchmarks.keys():
        parser.error(f"there is no benchmark {min(unknown)}")
    for name in arguments.names or benchmarks:
        print(f"== {name}", flush=True)
        with tempfile.TemporaryDirectory(prefix="mustanad-bench-") as folder:
            benchmarks[name](Path(folder))


main()
