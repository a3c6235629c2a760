"""Arabic, Persian and romanised text: folding, scripts, calendars and dates. Pure functions."""
