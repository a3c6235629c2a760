"""Browse lists in filing order: authorised headings, the dictionary catalogue, and shelf lists."""
