import click

from benchmarks.concessions import concessions
from benchmarks.drivers import drivers
from benchmarks.long_plan import long_plan
from benchmarks.map_picture import map_picture
from benchmarks.public_files import public_files
from benchmarks.repair import repair
from benchmarks.robustness import robustness
from benchmarks.screenshots import screenshots
from benchmarks.sites import sites, wash
from benchmarks.solver import solver
from benchmarks.start_up import start_up
from benchmarks.thesis import thesis
from benchmarks.window import window

commands = [
    solver,
    concessions,
    drivers,
    sites,
    wash,
    long_plan,
    repair,
    robustness,
    window,
    start_up,
    thesis,
    public_files,
    screenshots,
    map_picture,
]
click.Group(commands=commands)(prog_name="benchmark")
