import click

from benchmarks.repair import repair
from benchmarks.solver import solver
from benchmarks.window import window

click.Group(commands=[solver, repair, window])(prog_name="benchmark")
