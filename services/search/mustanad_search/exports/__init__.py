"""What goes back to the members: links, authorities, corrected records, reports and feeds."""
