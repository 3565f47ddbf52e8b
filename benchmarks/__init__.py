"""Speed and memory, as ratios measured in one run: `python3 run.py benchmark`."""
