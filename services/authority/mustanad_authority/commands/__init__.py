"""What cataloguers do. Each operation records decisions and edits, and reconciling carries out what follows."""
