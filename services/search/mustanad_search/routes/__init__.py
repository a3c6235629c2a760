"""The routes of searching and of reading an authority."""
