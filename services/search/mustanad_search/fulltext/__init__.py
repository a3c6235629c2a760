"""The text index: reading names into terms, keeping a tantivy index of them, and finding and ranking authorities."""
