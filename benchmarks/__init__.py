"""Measurements, apart from the tests. docs/benchmarks.md has the method and the figures."""
