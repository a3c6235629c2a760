"""Sort keys a second beside ICU's, on the distinct headings of real records; and the cost of filing a whole record.

    python benchmarks/filing.py ../shared/data/union/*.xml.gz ../shared/data/union/nyu-persian.mrc

It needs the `bench` extra. It fails if any rule set takes more than 20 times as long as ICU. Times are CPU time, the
best of several rounds. Every heading and date is new to the filer in every round, but its words are not; `first` is
the ratio for a filer that has met no word either.
"""

import argparse
import gc
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import icu

from mustanad_filing import Entry, Filer, call_numbers, cleaning, persian, record_entries, years
from mustanad_formats import read_records
from mustanad_marc.record import Record
from mustanad_text.dates import parse_dates
from mustanad_text.scripts import ARABIC, script_of

MOST_TIMES_ICU = 20
ROUNDS = 5
LOCALES = {"nli-fa": "fa", "nli-fa-words": "fa", "ar": "ar", "latin": "en", "dewey": "en", "lcc": "en"}


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def forget_headings(filer: Filer) -> None:
    filer.forget()
    for remembered in (years.split_period, years.read_period, parse_dates):
        remembered.cache_clear()


def measure(rules: str, entries: Sequence[tuple[str, Entry]]) -> float:
    """Prints one line, and returns how many times as long as ICU it takes."""
    collator = icu.Collator.createInstance(icu.Locale(LOCALES[rules]))
    ours, theirs = [], []
    for words in (cleaning._TOKENS, persian._PIECES, persian._KEYS):
        words.clear()
    filer = Filer()
    for _ in range(1 + ROUNDS):
        forget_headings(filer)
        ours.append(seconds(lambda: [filer.key(entry, rules) for _, entry in entries]))
        theirs.append(seconds(lambda: [collator.getSortKey(text) for text, _ in entries]))
    count, best, icu_best = len(entries), min(ours[1:]), min(theirs)
    size = sum(len(filer.key(entry, rules)) for _, entry in entries) / count
    icu_size = sum(len(collator.getSortKey(text)) for text, _ in entries) / count
    print(
        f"{rules:<13}{count:>8}{count / best:>10.0f}{count / icu_best:>10.0f}{best / icu_best:>7.1f}"
        f"{ours[0] / icu_best:>7.1f}{size:>7.0f}{icu_size:>5.0f}"
    )
    return best / icu_best


def read(paths: Sequence[Path]) -> list[Record]:
    records = []
    for path in paths:
        with path.open("rb") as stream:
            records += [item.record for item in read_records(stream) if item.record]
    return records


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path)
    records = read(parser.parse_args().files)
    gc.freeze()
    filer = Filer()
    whole = seconds(lambda: [filer.places(e.entry) for record in records for e in record_entries(record)])
    distinct = {filed.entry.text: filed.entry.type for record in records for filed in record_entries(record)}
    headings = [(text, Entry(text, kind)) for text, kind in distinct.items()]
    numbers = sorted({found for record in records for found in call_numbers(record)})
    print(f"{'rule set':<13}{'headings':>8}{'keys/s':>10}{'ICU':>10}{'times':>7}{'first':>7}{'bytes':>7}{'ICU':>5}")
    ratios = []
    for rules in LOCALES:
        own = [pair for pair in headings if (script_of(pair[0]) == ARABIC) != (rules == "latin")]
        if rules in ("dewey", "lcc"):
            own = [(text, Entry(text)) for scheme, text in numbers if scheme == rules]
        ratios.append(measure(rules, own))
    print(f"{len(records)} records, every entry in every text rule set: {1000 * whole / len(records):.2f} ms a record")
    if max(ratios) > MOST_TIMES_ICU:
        sys.exit(f"A rule set takes {max(ratios):.1f} times as long as ICU; the limit is {MOST_TIMES_ICU}.")


if __name__ == "__main__":
    main()
