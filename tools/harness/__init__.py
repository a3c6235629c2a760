"""Real servers and running catalogues on loopback, for the tests, the benchmarks and `make local`."""
