r"""Records for tests, from mnemonic lines such as r"=100  1\$aمحفوظ، نجيب"."""

from importlib import resources

from mustanad_marc.mnemonic import parse_record

SAMPLE = {path.stem: path for path in resources.files("mustanad").joinpath("sample").glob("*.mrk")}


def book(number, *lines, status="n"):
    title = [] if any(line.startswith("=245") for line in lines) else [f"=245  00$aBook {number}"]
    return parse_record([f"=LDR  00000{status}am a2200000 i 4500", f"=001  {number}", *lines, *title])


def authority(number, *lines, status="n"):
    fixed = [] if any(line.startswith("=008") for line in lines) else ["=008  260101n| azannaabn          |a aaa     d"]
    return parse_record([f"=LDR  00000{status}z  a2200000n  4500", f"=001  {number}", *fixed, *lines])
