"""The ways in which an SRU request can fail, by their numbers in `info:srw/diagnostic/1/`."""

from enum import IntEnum


class Fault(IntEnum):
    """A diagnostic's number. Its name gives the message."""

    SYSTEM_TEMPORARILY_UNAVAILABLE = 2
    UNSUPPORTED_OPERATION = 4
    UNSUPPORTED_VERSION = 5
    UNSUPPORTED_PARAMETER_VALUE = 6
    MANDATORY_PARAMETER_NOT_SUPPLIED = 7
    QUERY_SYNTAX_ERROR = 10
    TOO_MANY_CHARACTERS_IN_QUERY = 12
    INVALID_OR_UNSUPPORTED_USE_OF_PARENTHESES = 13
    UNSUPPORTED_CONTEXT_SET = 15
    UNSUPPORTED_INDEX = 16
    UNSUPPORTED_RELATION = 19
    UNSUPPORTED_RELATION_MODIFIER = 20
    EMPTY_TERM_UNSUPPORTED = 27
    MASKING_CHARACTER_NOT_SUPPORTED = 28
    MASKED_WORDS_TOO_SHORT = 29
    ANCHORING_CHARACTER_NOT_SUPPORTED = 31
    TERM_IN_INVALID_FORMAT_FOR_INDEX_OR_RELATION = 36
    TOO_MANY_BOOLEAN_OPERATORS_IN_QUERY = 38
    PROXIMITY_NOT_SUPPORTED = 39
    UNSUPPORTED_BOOLEAN_MODIFIER = 46
    FIRST_RECORD_POSITION_OUT_OF_RANGE = 61
    RECORD_TEMPORARILY_UNAVAILABLE = 64
    UNKNOWN_SCHEMA_FOR_RETRIEVAL = 66
    UNSUPPORTED_RECORD_PACKING = 71
    XPATH_RETRIEVAL_UNSUPPORTED = 72
    SORT_NOT_SUPPORTED = 80
    STYLESHEETS_NOT_SUPPORTED = 110
    RESPONSE_POSITION_OUT_OF_RANGE = 120


class DiagnosticError(Exception):
    """A failure that is answered as an SRU diagnostic."""

    def __init__(self, fault: Fault, details: str = "") -> None:
        self.fault, self.details = fault, details[:200]
        self.message = fault.name.replace("_", " ").capitalize()
        super().__init__(f"{self.message}: {self.details}")
