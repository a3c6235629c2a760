"""What cataloguers do. Each command records decisions and edits, and the pipeline carries out what follows."""
