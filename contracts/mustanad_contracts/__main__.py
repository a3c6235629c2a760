"""`python -m mustanad_contracts FOLDER` writes the generated files, unless a change would break a reader."""

import json
import sys
from pathlib import Path

from mustanad_contracts.compatibility import breaking_changes
from mustanad_contracts.schemas import generated_files


def write_generated(folder: Path) -> list[str]:
    """Write the files and return nothing, or write nothing and return the breaking changes."""
    files = generated_files()
    breaks = []
    for path in sorted(folder.glob("schemas/*.json")):
        new = files.get(f"schemas/{path.name}")
        changes = breaking_changes(json.loads(path.read_text("utf-8")), json.loads(new)) if new else ["removed"]
        breaks += [f"{path.stem} {change}" for change in changes]
    if not breaks:
        (folder / "schemas").mkdir(parents=True, exist_ok=True)
        for name, text in files.items():
            (folder / name).write_text(text, "utf-8")
    return breaks


if __name__ == "__main__":
    if refused := write_generated(Path(sys.argv[1])):
        sys.exit("These changes would break a reader; add a new event version instead:\n" + "\n".join(refused))
