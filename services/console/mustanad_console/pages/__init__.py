"""The pages, one module for each task."""

from mustanad_console.pages import (
    administration,
    authority,
    browse,
    build,
    changes,
    contribute,
    edit,
    find,
    harvests,
    operations,
    records,
    regroup,
    review,
    sign_in,
)

_MODULES = (
    find, browse, authority, records, contribute, review, edit, build, regroup, changes, operations, administration,
    harvests, sign_in,
)  # fmt: skip
ALL = [page for module in _MODULES for page in module.pages]
