from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QMenu

if TYPE_CHECKING:
    from tusp_gui.app.main_window import MainWindow


def build(window: "MainWindow", menu: QMenu) -> None:
    workspace, add = window.workspace, partial(window.commands.add, menu)
    playback, attention = workspace.playback, workspace.attention

    def switch(name: str) -> None:
        setattr(playback, name, not getattr(playback, name))

    add(
        "play",
        "&Play or pause",
        "Space",
        "Play or pause the plan",
        playback.toggle,
        symbol=lambda: "pause" if playback.is_playing else "play",
    )
    add("next", "&Next movement", ". PgDown", "Go to the next movement", partial(playback.step, 1), symbol="next")
    add(
        "previous",
        "Pre&vious movement",
        ", PgUp",
        "Go to the previous movement",
        partial(playback.step, -1),
        symbol="previous",
    )
    add(
        "next_conflict",
        "Next &conflict",
        "N",
        "Go to the next conflict",
        playback.next_conflict,
        symbol="conflict",
        when=lambda: workspace.snapshot.conflicts,
    )
    add("to_start", "To the &start", "Home", "Go to the start of the day", playback.to_start, symbol="first")
    add("to_end", "To the &end", "End", "Go to the end of the day", playback.to_end, symbol="last")
    menu.addSeparator()
    add("faster", "&Faster", "]", "Play faster", partial(playback.change_speed, 1))
    add("slower", "S&lower", "[", "Play slower", partial(playback.change_speed, -1))
    add(
        "skip_idle",
        "Skip &idle time",
        "S",
        "Hurry over the time in which no train moves",
        partial(switch, "skips_idle_time"),
        symbol="skip",
        checked=lambda: playback.skips_idle_time,
    )
    add(
        "stop_at_conflicts",
        "Stop &at conflicts",
        "Shift+N",
        "Pause at each conflict; Play carries on",
        partial(switch, "stops_at_conflicts"),
        checked=lambda: playback.stops_at_conflicts,
    )
    add(
        "follow",
        "Follow the &train",
        "W",
        "Step through, and caption, only the selected train's day",
        lambda: playback.follow(() if playback.followed else attention.selection.units),
        symbol="follow",
        when=lambda: playback.followed or attention.selection.units,
        checked=lambda: playback.followed,
    )
