"""Logs as JSON lines on standard error."""

import json
import logging
import re
from datetime import UTC, datetime

_STANDARD = set(vars(logging.makeLogRecord({}))) | {"message", "asctime", "color_message", "taskName"}
_THROTTLE_SECONDS = 10
#: Nothing logs a secret on purpose. This is for one that a message quotes: a token, or the password in an address.
_SECRET = re.compile(r"(?<=mst_)[\w-]{20,}|(?<=[Bb]earer )[\w.~+/=-]{12,}|(?<=://)[^\s/@\"\\]+:[^\s/\"\\]+(?=@)")


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        """Write a log record as one line of JSON."""
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage(),
            **{name: value for name, value in vars(record).items() if name not in _STANDARD},
        }
        if record.exc_info:
            line["exception"] = self.formatException(record.exc_info)
        return _SECRET.sub("(hidden)", json.dumps(line, ensure_ascii=False, default=str))


class Throttle(logging.Filter):
    """While the broker is down, its client logs every try: hundreds of lines a second, all alike."""

    def __init__(self) -> None:
        super().__init__()
        self._last: dict[tuple[str, int], float] = {}

    def filter(self, record: logging.LogRecord) -> bool:
        """Drop a message of aiokafka's that comes too soon after the last from the same place."""
        if record.name.startswith("aiokafka"):
            place = record.pathname, record.lineno
            if record.created - self._last.get(place, 0) < _THROTTLE_SECONDS:
                return False
            self._last[place] = record.created
        return True


def configure_logs(level: str) -> None:
    """Send logs to standard error as JSON lines."""
    handler = logging.StreamHandler()
    handler.setFormatter(JsonFormatter())
    handler.addFilter(Throttle())
    logging.basicConfig(level=level, handlers=[handler], force=True)
    # At their lower levels these libraries log addresses, message bodies and sign-in exchanges.
    for talkative in ("aiokafka", "pymongo", "httpx", "httpcore", "filelock", "python_multipart"):
        logging.getLogger(talkative).setLevel(logging.WARNING)
