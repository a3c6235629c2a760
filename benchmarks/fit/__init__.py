"""Fits the person model of mustanad_names, and measures it in memory."""
