"""How fast each format is read, and in how much memory.

    python benchmarks/reading.py [--gigabytes 1] [--folder DIR]

The records are those of ../shared/data/union/nyu-persian.mrc. The large file repeats them, and is read by a process
of its own so that the peak is the reader's.
"""

import argparse
import io
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from mustanad_formats import closing, encode_record, opening, read_records, separator, write_records
from mustanad_marc.record import Record

SAMPLE = Path(__file__).resolve().parents[2] / "shared" / "data" / "union" / "nyu-persian.mrc"
MOST_MEGABYTES = 300


def speed(records: list[Record], format: str) -> None:
    data = b"".join(write_records(records * 4, format))
    start = time.process_time()
    count = sum(item.record is not None for item in read_records(io.BytesIO(data)))
    print(f"{format:8} {1000 * (time.process_time() - start) / count:.3f} ms a record of {len(data) // count:,} bytes")


def write_large(path: Path, records: list[Record], format: str, size: float) -> int:
    block = separator(format).join(encode_record(record, format) for record in records)
    blocks = int(size // len(block)) + 1
    with path.open("wb") as stream:
        for number in range(blocks):
            stream.write((separator(format) if number else opening(format)) + block)
        stream.write(closing(format))
    return blocks * len(records)


def read_large(path: Path, expected: int) -> None:
    with path.open("rb") as stream:
        count = sum(item.record is not None for item in read_records(stream))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    size = path.stat().st_size / 1e9
    print(f"{path.name}: {size:.2f} GB, {count:,} records, {time.process_time():.0f} CPU s, peak {peak:.0f} MB")
    if count != expected or peak >= MOST_MEGABYTES:
        sys.exit(f"expected {expected:,} records in under {MOST_MEGABYTES} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--gigabytes", type=float, default=1)
    parser.add_argument("--formats", nargs="+", default=["marc", "marcxml"], help="of the large file")
    parser.add_argument("--folder", help="where the large file is made")
    parser.add_argument("--read", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.read:
        read_large(Path(arguments.read[0]), int(arguments.read[1]))
        return
    with SAMPLE.open("rb") as stream:
        records = [item.record for item in read_records(stream) if item.record]
    for format in ("marc", "marcxml", "json", "mrk"):
        speed(records, format)
    for format in arguments.formats:
        with tempfile.TemporaryDirectory(dir=arguments.folder) as folder:
            path = Path(folder) / format
            count = write_large(path, records, format, arguments.gigabytes * 1e9)
            sys.stdout.flush()
            subprocess.run([sys.executable, __file__, "--read", str(path), str(count)], check=True)


if __name__ == "__main__":
    main()
