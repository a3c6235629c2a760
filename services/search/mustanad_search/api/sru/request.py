"""The parameters of an SRU request, and the markup of its version."""

from collections.abc import Mapping

from mustanad_search.api.sru.diagnostics import DiagnosticError, Fault
from mustanad_search.api.xml import element, text_element

VERSIONS = ("1.1", "1.2", "2.0")
OPERATIONS = ("explain", "searchRetrieve", "scan")
_OLD = "http://www.loc.gov/zing/srw/"
_NEW = "http://docs.oasis-open.org/ns/search-ws/"


class SruRequest:
    """One request's parameters. It also writes the response, since the markup depends on the version."""

    def __init__(self, given: Mapping[str, str]) -> None:
        self.given = {name: value for name, value in given.items() if value}
        # 2.0 has neither parameter: the operation follows from the others.
        asked = self.given.get("version", "1.2" if "operation" in self.given else "2.0")
        self.version = asked if asked in VERSIONS else "1.2" if asked < "2" else "2.0"
        implied = "searchRetrieve" if "query" in given else "scan" if "scanClause" in given else "explain"
        self.operation = self.given.get("operation", implied)

    @property
    def modern(self) -> bool:
        """Whether the request is in SRU 2.0."""
        return self.version == "2.0"

    def check(self) -> None:
        """Raise a diagnostic for a version, operation or option that is not supported."""
        if self.given.get("version", self.version) != self.version:
            raise DiagnosticError(Fault.UNSUPPORTED_VERSION, VERSIONS[-1])
        if self.operation not in OPERATIONS:
            raise DiagnosticError(Fault.UNSUPPORTED_OPERATION, self.operation)
        if self._escaping not in ("xml", "string"):
            raise DiagnosticError(Fault.UNSUPPORTED_RECORD_PACKING, self._escaping)
        if self.given.get("queryType", "cql") not in ("cql", "searchTerms"):
            raise DiagnosticError(Fault.UNSUPPORTED_PARAMETER_VALUE, "queryType")
        for name, fault in (
            ("sortKeys", Fault.SORT_NOT_SUPPORTED),
            ("recordXPath", Fault.XPATH_RETRIEVAL_UNSUPPORTED),
            ("stylesheet", Fault.STYLESHEETS_NOT_SUPPORTED),
        ):
            if name in self.given:
                raise DiagnosticError(fault)

    def required(self, name: str) -> str:
        """Return a parameter that must be given."""
        if name not in self.given:
            raise DiagnosticError(Fault.MANDATORY_PARAMETER_NOT_SUPPLIED, name)
        return self.given[name]

    def number(self, name: str, default: int, least: int) -> int:
        """Return a parameter that must be a whole number."""
        text = self.given.get(name, str(default)).strip()
        if not text.removeprefix("-").isdecimal() or len(text) > 12 or int(text) < least:
            raise DiagnosticError(Fault.UNSUPPORTED_PARAMETER_VALUE, name)
        return int(text)

    @property
    def _escaping_name(self) -> str:
        return "recordXMLEscaping" if self.modern else "recordPacking"

    @property
    def _escaping(self) -> str:
        return self.given.get(self._escaping_name, "xml")

    def record(self, schema: str, data: str, position: int | None = None) -> str:
        """Wrap one record's data, as XML or as an escaped string."""
        as_string = self._escaping == "string"
        return element(
            "zs:record",
            text_element("zs:recordSchema", schema),
            text_element(f"zs:{self._escaping_name}", "string" if as_string else "xml"),
            text_element("zs:recordData", data) if as_string else element("zs:recordData", data),
            text_element("zs:recordPosition", str(position)) if position else "",
        )

    def diagnostic(self, error: DiagnosticError) -> str:
        """Write a diagnostic. It has no empty element, which some clients cannot read."""
        return element(
            "diag:diagnostic",
            text_element("diag:uri", f"info:srw/diagnostic/1/{error.fault.value}"),
            text_element("diag:details", error.details) if error.details.strip() else "",
            text_element("diag:message", error.message),
            **{"xmlns:diag": _NEW + "diagnostic" if self.modern else _OLD + "diagnostic/"},
        )

    def diagnostics(self, error: DiagnosticError) -> str:
        """Write the element that holds a response's diagnostic."""
        return element("zs:diagnostics", self.diagnostic(error))

    def response(self, *children: str) -> str:
        """Write the root element of the response."""
        operation = self.operation if self.operation in OPERATIONS else "explain"
        namespace = _NEW + ("scan" if operation == "scan" else "sruResponse") if self.modern else _OLD
        version = "" if self.modern else text_element("zs:version", self.version)
        return element(f"zs:{operation}Response", version, *children, **{"xmlns:zs": namespace})
