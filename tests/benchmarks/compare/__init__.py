"""The program behind scripts/benchmark. docs/performance.md gives the method of each row."""
