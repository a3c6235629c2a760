"""Fits the models of mustanad_names, for persons and for bodies, and measures them in memory."""
