"""The share of days solved, and each day's time, against the number of units (thesis Figures 5.3 to 5.6)."""

import math
from html import escape
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from tusp_core.capacity.findings import Curve, Findings
from tusp_core.capacity.study import Outcome
from tusp_gui.widgets.basics import tooltip
from tusp_gui.widgets.theme import current_theme, font, tint

# Okabe and Ito's colours, each with a shape of its own.
_STYLES = (("#0080c8", "o", "●"), ("#e69f00", "s", "■"), ("#009e73", "t1", "▲"), ("#cc79a7", "d", "◆"))
_QUICKEST = 0.01  # seconds; the foot of the logarithmic axis


def describe_outcome(outcome: Outcome) -> str:
    if outcome.solved:
        return f"Solved in {outcome.seconds:.2f} s"
    return f"{'Impossible' if outcome.impossible else 'Not solved'}: {outcome.obstacle}"


class CapacityChart(QWidget):
    picked = Signal(object)  # a trial

    def __init__(self) -> None:
        super().__init__()
        self._findings: Findings | None = None
        self._noun = "day"
        self._key = QLabel(wordWrap=True)
        self.shares = pg.PlotWidget()
        self.times = pg.PlotWidget()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        column.addWidget(self._key)
        for plot in (self.shares, self.times):
            plot.setMenuEnabled(False)
            plot.setMouseEnabled(False, False)
            plot.hideButtons()
            plot.setAntialiasing(True)
            plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            plot.setMinimumHeight(110)
            plot.getAxis("left").setWidth(62)
            plot.getAxis("left").enableAutoSIPrefix(False)
            column.addWidget(plot, stretch=1)
        self.shares.getAxis("left").setTicks([[(share / 4, f"{share / 4:.0%}") for share in range(5)]])
        self.times.getAxis("left").setTicks([[(power, f"{10**power:g} s") for power in range(-2, 5)]])
        self.times.setLabel("left", "Time to a valid plan")

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self._findings:
            self.draw(self._findings)

    def draw(self, findings: Findings) -> None:
        self._findings = findings
        study = findings.study
        theme = current_theme()
        self._noun = study.traffic.noun
        self.shares.setLabel("left", f"{self._noun.title()}s solved")
        self.times.setLabel("bottom", f"Units a {self._noun}")
        gap = (study.sizes[-1] - study.sizes[0]) / max(1, len(study.sizes) - 1) or 1
        ticks = [(size, str(size)) for size in study.sizes[:: len(study.sizes) // 20 + 1]]
        for plot in (self.shares, self.times):
            plot.clear()
            plot.setBackground(theme.paper)
            plot.setXRange(study.sizes[0] - gap / 2, study.sizes[-1] + gap / 2, padding=0)
            plot.getAxis("bottom").setTicks([ticks])
            for side in ("left", "bottom"):
                plot.getAxis(side).setPen(theme.rule)
                plot.getAxis(side).setTextPen(theme.text)
                plot.getAxis(side).setStyle(tickFont=font(11))
        self.shares.setYRange(-0.05, 1.06, padding=0)
        self.times.setYRange(_height(0), _height(study.time_limit), padding=0.08)
        dashed = pg.mkPen(theme.faint, style=Qt.PenStyle.DashLine)
        self.shares.addLine(y=study.reliability, pen=dashed)
        self.times.addLine(y=_height(study.time_limit), pen=dashed)

        keys = []
        lane = 0.6 * gap / len(findings.curves)
        for index, curve in enumerate(findings.curves):
            colour, symbol, sign = _STYLES[index % len(_STYLES)]
            keys.append(f'<span style="color:{colour}">{sign}</span>&nbsp;{escape(curve.case.name)}')
            if curve.points:
                self._draw_shares(curve, colour, symbol)
                self._draw_days(findings, curve, colour, symbol, index * lane - 0.3 * gap, lane)
        keys.append(f'<span style="color:{theme.faint}">× not solved; bands are 95% intervals</span>')
        self._key.setText("&nbsp;&nbsp; ".join(keys))

    def _draw_shares(self, curve: Curve, colour: str, symbol: str) -> None:
        units = [point.units for point in curve.points]
        lower = pg.PlotCurveItem(units, [point.band[0] for point in curve.points])
        upper = pg.PlotCurveItem(units, [point.band[1] for point in curve.points])
        self.shares.addItem(pg.FillBetweenItem(lower, upper, brush=tint(colour, 0.14)))
        shares = [point.share for point in curve.points]
        self.shares.plot(units, shares, pen=pg.mkPen(colour, width=2), antialias=True)
        hardest = [max(point.outcomes, key=lambda day: (not day.solved, day.seconds)) for point in curve.points]
        self._scatter(self.shares, x=units, y=shares, data=hardest, symbol=symbol, size=10, brush=colour)

    def _draw_days(self, findings: Findings, curve: Curve, colour: str, symbol: str, left: float, width: float) -> None:
        study = findings.study
        days = [outcome for point in curve.points for outcome in point.outcomes]
        self._scatter(
            self.times,
            x=[day.trial.units + left + 0.9 * width * (day.trial.day + 0.5) / study.days for day in days],
            y=[_height(day.seconds if day.solved else study.time_limit) for day in days],
            data=days,
            symbol=[symbol if day.solved else "x" for day in days],
            size=[7 if day.solved else 10 for day in days],
            brush=tint(colour, 0.85),
        )

    def _tip(self, data: Outcome, **_: float) -> str:
        title = f"{data.trial.units} units, {self._noun} {data.trial.day + 1}"
        return tooltip(title, describe_outcome(data), "Click to open it")

    def _scatter(self, plot: Any, **spots: object) -> None:
        item = pg.ScatterPlotItem(pen=None, hoverable=True, hoverSize=13, tip=self._tip, antialias=True, **spots)
        item.sigClicked.connect(lambda _item, hit, _event: self.picked.emit(hit[0].data().trial))
        plot.addItem(item)


def _height(seconds: float) -> float:
    return math.log10(max(seconds, _QUICKEST))
