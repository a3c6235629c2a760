"""OAI-PMH 2.0: the authorities, and each library's corrected records."""

from mustanad_search.exports.oai.verbs import router

__all__ = ["router"]
