"""An operator's tasks that span all services: backup, restore and verify."""
