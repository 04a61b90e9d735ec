"""Moving the playhead."""

from functools import partial

from tusp_gui.actions.command import SEPARATOR, Command, Menu

_replay_command = partial(Command, in_yard_editor=False)

MENU = Menu(
    "&Replay",
    [
        _replay_command(
            "play",
            "&Play or pause",
            "Space",
            "Play or pause the plan",
            lambda workspace: workspace.playback.toggle(),
            icon=lambda workspace: "pause" if workspace.playback.is_playing else "play",
        ),
        _replay_command(
            "play_one",
            "Play this &movement",
            "L",
            "Play one movement and stop. Services count too while Movements shows them",
            lambda workspace: workspace.playback.play_one(1),
            icon="play_one",
        ),
        _replay_command(
            "play_back",
            "Play a movement &backwards",
            "J",
            "Play the last movement backwards and stop",
            lambda workspace: workspace.playback.play_one(-1),
            icon="play_one_back",
        ),
        _replay_command(
            "next",
            "&Next movement",
            ". PgDown",
            "Go to the next movement",
            lambda workspace: workspace.playback.step(1),
            icon="next",
        ),
        _replay_command(
            "previous",
            "Pre&vious movement",
            ", PgUp",
            "Go to the previous movement",
            lambda workspace: workspace.playback.step(-1),
            icon="previous",
        ),
        _replay_command(
            "next_conflict",
            "Next &conflict",
            "N",
            "Go to the next conflict",
            lambda workspace: workspace.playback.next_conflict(),
            enabled=lambda workspace: workspace.snapshot.conflicts,
            icon="conflict",
        ),
        _replay_command(
            "to_start",
            "To the &start",
            "Home",
            "Go to the start of the day",
            lambda workspace: workspace.playback.to_start(),
            icon="first",
        ),
        _replay_command(
            "to_end",
            "To the &end",
            "End",
            "Go to the end of the day",
            lambda workspace: workspace.playback.to_end(),
            icon="last",
        ),
        SEPARATOR,
        _replay_command("faster", "&Faster", "]", "Play faster", lambda workspace: workspace.playback.change_speed(1)),
        _replay_command("slower", "S&lower", "[", "Play slower", lambda workspace: workspace.playback.change_speed(-1)),
        _replay_command(
            "skip_idle",
            "Skip &idle time",
            "S",
            "Hurry over the time in which no train moves",
            lambda workspace: workspace.playback.toggle_skipping(),
            checked=lambda workspace: workspace.playback.skips_idle_time,
            icon="skip",
        ),
        _replay_command(
            "stop_at_conflicts",
            "Stop &at conflicts",
            "Shift+N",
            "Pause at each conflict; Play carries on",
            lambda workspace: workspace.playback.toggle_stopping(),
            checked=lambda workspace: workspace.playback.stops_at_conflicts,
        ),
        _replay_command(
            "follow",
            "Follow the &train",
            "W",
            "Step through, and caption, only the selected train's day",
            lambda workspace: workspace.playback.toggle_following(),
            enabled=lambda workspace: workspace.playback.followed or workspace.selector.selection.units,
            checked=lambda workspace: workspace.playback.followed,
            icon="follow",
        ),
    ],
)
