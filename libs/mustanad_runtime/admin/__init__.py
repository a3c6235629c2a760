"""What an operator asks of a service: status, audits, backup and restore, migrations and replays."""
