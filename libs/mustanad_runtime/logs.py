"""Logs as JSON lines on standard error."""

import json
import logging
import re
from datetime import UTC, datetime

_STANDARD = set(vars(logging.makeLogRecord({}))) | {"message", "asctime", "color_message", "taskName"}
#: Nothing logs a secret on purpose. This is for one that a message quotes: a token, or the password in an address.
_SECRET = re.compile(r"(?<=mst_)[\w-]{20,}|(?<=[Bb]earer )[\w.~+/=-]{12,}|(?<=://)[^\s/@\"\\]+:[^\s/\"\\]+(?=@)")


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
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


def configure_logs(level: str) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(JsonFormatter())
    logging.basicConfig(level=level, handlers=[handler], force=True)
    # At their lower levels these libraries log addresses, message bodies and sign-in exchanges.
    for talkative in ("aiokafka", "pymongo", "httpx", "httpcore", "filelock", "python_multipart"):
        logging.getLogger(talkative).setLevel(logging.WARNING)
