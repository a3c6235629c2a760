"""Reading and writing the stored objects and their indexes within one unit of work."""
