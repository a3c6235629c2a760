"""The search service: everything that readers and members get out of the catalogue.

It owns nothing. It keeps read models of the other services' events (`storage`), a text index (`fulltext`), lists in
filing order (`browse`) and a journal of what has changed for each member (`exports`). All can be rebuilt from the bus.
"""
