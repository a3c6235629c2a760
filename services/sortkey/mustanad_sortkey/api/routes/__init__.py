"""The routes of the sortkey service."""
