"""SRU 1.1, 1.2 and 2.0: explain, searchRetrieve with CQL, and scan in filing order."""
