"""The authority service: which headings name one entity, its authority record, and the history of each change.

Identical headings share a `Name`. Names are compared in pairs, and an `Authority` is a group of names. Whenever a name,
a comparison or a cataloguer's decision changes, the names around it are grouped afresh, so the order of arrival does
not matter.

Read `domain.model` for the stored objects, `pipeline.runner` for the steps that follow a change, and `commands` for
what cataloguers do.
"""
