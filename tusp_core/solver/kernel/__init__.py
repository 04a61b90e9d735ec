"""The compiled search loop. `entry` is the way in; docs/solver.md explains the method."""
