"""The read models of authorities, records and libraries, kept in step with the bus."""
