"""Measurements of speed, memory and quality. `python -m benchmarks` runs them."""
