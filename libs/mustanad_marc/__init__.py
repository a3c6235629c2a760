"""MARC 21 records as values, the headings in them, and the keys by which headings are compared. Pure functions."""
