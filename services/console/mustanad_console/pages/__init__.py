"""The pages, one module for each task."""

from mustanad_console.pages import (
    administration,
    authority,
    browse,
    build,
    changes,
    clusters,
    contribute,
    dewey,
    edit,
    find,
    harvests,
    operations,
    records,
    reference_files,
    regroup,
    review,
    sign_in,
    worklist,
)

_MODULES = (
    find, browse, authority, records, contribute, clusters, worklist, review, edit, build, regroup, changes, operations,
    administration, harvests, reference_files, dewey, sign_in,
)  # fmt: skip
ALL = [page for module in _MODULES for page in module.pages]
