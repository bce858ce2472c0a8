"""Speed and memory, each beside its rival. Run `python -m benchmarks`."""
