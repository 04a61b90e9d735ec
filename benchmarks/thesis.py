from dataclasses import replace

import click

from benchmarks.days import GATEWAYS
from benchmarks.display import IMAGES, start_application
from benchmarks.tables import print_header, print_row
from tusp_core.capacity.findings import Findings
from tusp_core.capacity.runner import run_study
from tusp_core.capacity.study import Case, Study
from tusp_core.capacity.workers import local_processes
from tusp_core.formats.samples import KLEINE_BINCKHORST, read_sample


@click.command("thesis")
@click.option("--days", default=10, help="Of each size.")
@click.option("--time-limit", default=3.0, help="Seconds for each day, on one core.")
def thesis(days: int, time_limit: float) -> None:
    """The experiments of the thesis's chapter 5; draws docs/images/experiments.png."""
    ours = replace(Case.of(read_sample(KLEINE_BINCKHORST)), name="Our defaults", gateways=GATEWAYS)
    cases = (
        ours,
        replace(ours, name="Without tasks", tasks=False),
        replace(ours, name="Without parking reposition", parking_reposition=False),
        replace(ours, name="Table 5.3's parameters", preset="thesis"),
    )
    study = Study(cases, sizes=(16, 20, 24, 28, 32, 36), days=days, time_limit=time_limit)
    findings = run_study(Findings(study), local_processes, lambda _: None)
    print_header(f"Solved of {days} days, in {time_limit:g} s on one core", *map(str, study.sizes))
    for curve in findings.curves:
        print_row(curve.case.name, *(point.solved for point in curve.points))
    click.echo("\n".join(["", *(curve.verdict for curve in findings.curves)]))

    start_application()
    from tusp_gui.capacity.chart import CapacityChart

    chart = CapacityChart()
    chart.resize(800, 540)
    chart.draw(findings)
    chart.grab().save(str(IMAGES / "experiments.png"))
