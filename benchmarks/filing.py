"""Sort keys a second beside ICU's, on the distinct headings of real records; and the cost of filing a whole record.

    python benchmarks/filing.py ../shared/data/union/*.xml.gz ../shared/data/union/nyu-persian.mrc

It needs the `bench` extra. Times are CPU time, the best of several rounds. The filer remembers words and headings, so
there are three ratios to ICU's time:

    stream    a new filer keys every heading as the records give them, repeats included, as in a load
    distinct  each heading once, by a filer that has met their words but no heading or date; keys/s are of this
    first     each heading once, by a new filer

It fails if `distinct`, the rate of a running service, is over 20. The other two show what a cold start costs.
"""

import argparse
import gc
import sys
import time
from collections.abc import Callable, Sequence
from functools import partial
from operator import truediv
from pathlib import Path

import icu

from mustanad_filing import Entry, Filer, call_numbers, cleaning, persian, record_entries, years
from mustanad_formats import read_records
from mustanad_marc.record import Record
from mustanad_runtime.garbage_collection import collect_less_often
from mustanad_text.dates import parse_dates
from mustanad_text.scripts import ARABIC, script_of

MOST_TIMES_ICU = 20
ROUNDS, BATCH = 5, 2000
LOCALES = {"nli-fa": "fa", "nli-fa-words": "fa", "ar": "ar", "latin": "en", "dewey": "en", "lcc": "en"}


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def forget_headings(filer: Filer) -> None:
    filer.forget()
    for remembered in (years.split_period, years.read_period, parse_dates):
        remembered.cache_clear()


def new_filer() -> Filer:
    for words in (cleaning._TOKENS, persian._PIECES, persian._KEYS):
        words.clear()
    filer = Filer()
    forget_headings(filer)
    return filer


def times(rules: str, entries: Sequence[Entry], prepare: Callable[[], Filer]) -> tuple[float, float]:
    """Our seconds and ICU's."""
    collator = icu.Collator.createInstance(icu.Locale(LOCALES[rules]))
    batches = [entries[at : at + BATCH] for at in range(0, len(entries), BATCH)]
    texts = [[entry.text for entry in batch] for batch in batches]
    rounds = []
    for _ in range(ROUNDS):
        filer = prepare()
        # Batch by batch in turn, so that whatever else the machine is doing slows both alike.
        rounds.append(
            [
                (seconds(partial(key_all, filer, batch, rules)), seconds(partial(icu_keys, collator, own)))
                for batch, own in zip(batches, texts, strict=True)
            ]
        )
    best = [[min(side) for side in zip(*batch, strict=True)] for batch in zip(*rounds, strict=True)]
    return sum(ours for ours, _ in best), sum(theirs for _, theirs in best)


def icu_keys(collator: icu.Collator, texts: Sequence[str]) -> list[bytes]:
    return [collator.getSortKey(text) for text in texts]


def key_all(filer: Filer, entries: Sequence[Entry], rules: str) -> list[bytes]:
    return [filer.key(entry, rules) for entry in entries]


def measure(rules: str, stream: Sequence[Entry]) -> float:
    """Prints one line, and returns the ratio for distinct headings."""
    distinct, filer = list(dict.fromkeys(stream)), Filer()

    def knowing_words() -> Filer:
        forget_headings(filer)
        return filer

    in_stream, first = (truediv(*times(rules, entries, new_filer)) for entries in (stream, distinct))
    size = sum(map(len, key_all(filer, distinct, rules))) / len(distinct)
    ours, theirs = times(rules, distinct, knowing_words)
    count = len(distinct)
    print(
        f"{rules:<13}{count:>9}{count / ours:>9.0f}{count / theirs:>9.0f}{in_stream:>9.1f}{ours / theirs:>9.1f}"
        f"{first:>9.1f}{size:>9.0f}"
    )
    return ours / theirs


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
    collect_less_often()  # as the command line and the services do
    filer = Filer()
    whole = seconds(lambda: [filer.places(e.entry) for record in records for e in record_entries(record)])
    headings = [Entry(filed.entry.text, filed.entry.type) for record in records for filed in record_entries(record)]
    numbers = [found for record in records for found in call_numbers(record)]
    columns = ("headings", "keys/s", "ICU", "stream", "distinct", "first", "bytes")
    print(f"{'rule set':<13}" + "".join(f"{column:>9}" for column in columns))
    ratios = []
    for rules in LOCALES:
        own = [entry for entry in headings if (script_of(entry.text) == ARABIC) != (rules == "latin")]
        if rules in ("dewey", "lcc"):
            own = [Entry(text) for scheme, text in numbers if scheme == rules]
        ratios.append(measure(rules, own))
    print(f"{len(records)} records, every entry in every text rule set: {1000 * whole / len(records):.2f} ms a record")
    if max(ratios) > MOST_TIMES_ICU:
        sys.exit(f"A rule set takes {max(ratios):.1f} times as long as ICU; the limit is {MOST_TIMES_ICU}.")


if __name__ == "__main__":
    main()
