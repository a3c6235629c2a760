"""One module for each command or group of commands. They import what is heavy only when they run."""
