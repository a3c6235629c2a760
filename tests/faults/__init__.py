"""A package, so that its shared catalogues stop when its last test ends."""
