"""The names of the collections that several modules use. They are stored, so they never change."""

NAMES = "names"


AUTHORITIES = "authorities"


RECORDS = "records"


USES = "uses"
"""`name or term/record key`, for finding the records to link again."""


RELINKS = "relinks"
"""The names and terms whose records wait to be linked again, and how far that has got."""


META = "meta"
