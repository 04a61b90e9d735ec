"""One start of the window, measured from within. `benchmarks.window` runs it in a fresh process."""

import random
import sys
import time
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from statistics import median

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication

from benchmarks.days import BENCH, generated, shared_days
from benchmarks.tables import peak_memory, print_row
from tusp_core import Project, Scenario, Settings, solve
from tusp_gui.app.main_window import MainWindow
from tusp_gui.app.startup import open_window, style_application
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.drop_preview import DropPreview
from tusp_gui.workspace.solving import Goal


def _longest_stall(until: Callable[[], object]) -> str:
    """The longest time between two turns of the event loop."""
    loop = QEventLoop()
    timer = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
    turns = [time.perf_counter()]

    def turn() -> None:
        turns.append(time.perf_counter())
        if until():
            loop.quit()

    timer.timeout.connect(turn)
    timer.start()
    loop.exec()
    return f"{1000 * max(later - earlier for earlier, later in pairwise(turns)):.0f} ms"


def _until_painted(action: Callable[[], object]) -> float:
    started = time.perf_counter()
    action()
    for _ in range(3):  # one turn to lay out, one to paint, and one for what that has set off
        QApplication.processEvents()
    return 1000 * (time.perf_counter() - started)


def _undone(workspace: Workspace, edit: Callable[[], object]) -> float:
    """The milliseconds that the edit takes to show. It is then undone."""
    milliseconds = _until_painted(edit)
    workspace.autosave.catch_up()  # as it would while the planner looks at the result
    _until_painted(workspace.undo)
    return milliseconds


def _spread(milliseconds: list[float]) -> str:
    return f"median {median(milliseconds):.0f} ms, longest {max(milliseconds):.0f} ms"


def _measure_work(window: MainWindow, scenario: Scenario) -> None:
    workspace = window.workspace
    rng = random.Random(0)
    plan = solve(scenario, Settings(time_limit=10)).plan
    size = f"{len(scenario.timetable.units)} units"
    workspace.document.open(Project(name=size, scenario=scenario, plan=plan), None)
    report = workspace.snapshot.report
    sendings = [
        (stop, rng.choice([track for track in workspace.plan_editing.targets([stop.unit]) if track != stop.track]))
        for stop in rng.sample(report.stops, 30)
    ]
    edits = [_undone(workspace, partial(workspace.plan_editing.send_to, [stop], track)) for stop, track in sendings]
    print_row(f"An edit, until every view is painted, {size}", _spread(edits))

    drops = []
    for stop, track in sendings:
        preview = DropPreview(workspace, [stop])
        if not preview.tried(track).refusal:
            drops.append(_undone(workspace, partial(preview.drop, track)))
    print_row(f"A drop after its preview, until every view is painted, {size}", _spread(drops))

    moments = [rng.uniform(report.start, report.end) for _ in range(200)]
    seeks = [_until_painted(lambda: workspace.playhead.seek(moment)) for moment in moments]  # noqa: B023
    print_row(f"A seek, until painted, {size}", _spread(seeks))

    frames: list[float] = []
    workspace.start_over()
    workspace.playhead.moved.connect(lambda: frames.append(time.perf_counter()))
    workspace.playback.stops_at_conflicts = False
    workspace.playback.play()
    cpu_before = time.process_time()
    _longest_stall(lambda: len(frames) > 300 or not workspace.playback.is_playing)
    workspace.playback.pause()
    cpu_per_frame = 1000 * (time.process_time() - cpu_before) / len(frames)
    rate = (len(frames) - 1) / (frames[-1] - frames[0])
    print_row(f"Replay, {size}", f"{rate:.0f} frames a second, at {cpu_per_frame:.1f} ms of CPU time each")

    workspace.solving.settings = Settings(time_limit=10)
    workspace.solving.start(Goal.SOLVE)
    print_row(f"Longest stall in a 10 s search, {size}", _longest_stall(lambda: not workspace.solving.goal))


def main(start: str, launched: float) -> None:
    application = QApplication([])
    style_application(application)
    window = open_window([])
    _longest_stall(lambda: window.windowHandle().isExposed())
    application.processEvents()
    print_row(f"Usable, {start} start", f"{time.time() - launched:.1f} s")
    stall = _longest_stall(lambda: window.workspace.kernel.ready or window.workspace.kernel.failure)
    print_row(f"Solver ready, {start} start", f"{time.time() - launched:.1f} s; longest stall until then {stall}")
    if start == "later":
        _measure_work(window, generated(32, 1))
        print_row("Peak memory", peak_memory())
        if BENCH.exists():
            _measure_work(window, shared_days("sites")["week"][0].scenario)
        _measure_work(window, generated(24, 1, days=10))
        print_row("Peak memory, with 240 units", peak_memory())
    window.workspace.document.undo_stack.setClean()
    window.close()


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]))
