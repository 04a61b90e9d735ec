import click

from benchmarks.repair import repair
from benchmarks.robustness import robustness
from benchmarks.solver import solver
from benchmarks.window import window

click.Group(commands=[solver, repair, robustness, window])(prog_name="benchmark")
