from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QMenu

from tusp_gui.views.yard.view import YardView
from tusp_gui.widgets.theme import apply_theme
from tusp_gui.workspace.storage import preferences

if TYPE_CHECKING:
    from tusp_gui.app.main_window import MainWindow

_ZOOM_STEP = 1.5


def theme_choice() -> str:
    return str(preferences().value("view/theme", "system"))


def build(window: "MainWindow", menu: QMenu) -> None:
    add, gantt = partial(window.commands.add, menu), window.gantt
    theme = theme_choice()

    def fit() -> None:
        for view in window.findChildren(YardView):
            view.fit()
        gantt.fit()
        window.activity_graph.fit()

    def zoom(factor: float) -> None:
        focus = window.focusWidget()
        (focus if isinstance(focus, YardView) else gantt).zoom(factor)

    def switch_ghosts() -> None:
        gantt.shows_ghosts = not gantt.shows_ghosts
        gantt.content_changed()

    def choose_theme(choice: str) -> None:
        nonlocal theme
        theme = choice
        preferences().setValue("view/theme", choice)
        apply_theme(choice)

    add("fit", "&Fit", "F", "Show the whole yard and the whole day", fit, symbol="fit")
    add(
        "zoom_in",
        "Zoom &in",
        "+ =",
        "Zoom in on the chart, or on the yard if that was clicked last",
        partial(zoom, _ZOOM_STEP),
    )
    add(
        "zoom_out",
        "Zoom &out",
        "-",
        "Zoom out of the chart, or of the yard if that was clicked last",
        partial(zoom, 1 / _ZOOM_STEP),
    )
    add("taller", "Taller ro&ws", "Ctrl++ Ctrl+=", "Make the chart's rows taller", partial(gantt.zoom_rows, _ZOOM_STEP))
    add("lower", "&Lower rows", "Ctrl+-", "Make the chart's rows lower", partial(gantt.zoom_rows, 1 / _ZOOM_STEP))
    add(
        "ghosts",
        "Show &ghosts",
        "G",
        "Outline where trains stood before the last edit or repair",
        switch_ghosts,
        checked=lambda: gantt.shows_ghosts,
    )
    menu.addSeparator()
    for index in range(window.charts.count()):
        title = window.charts.tabText(index)
        add(f"chart {title}", title, f"Ctrl+{index + 1}", "Show this under the yard", partial(window.show_chart, index))
    menu.addSeparator()
    for number, (title, dock) in enumerate(window.docks.items(), start=1):
        add(f"panel {title}", title, f"Alt+{number}", "Go to this panel", partial(window.show_dock, dock))
    add("reset_layout", "&Reset the layout", "Alt+0", "Put all panels back in their first places", window.reset_layout)
    menu.addSeparator()
    themes = menu.addMenu("&Theme")
    for choice, keys in (("system", "Ctrl+Alt+Y"), ("light", "Ctrl+Alt+W"), ("dark", "Ctrl+Alt+K")):
        window.commands.add(
            themes,
            f"theme {choice}",
            f"&{choice.capitalize()}",
            keys,
            f"Use the {choice} colours",
            partial(choose_theme, choice),
            checked=partial(lambda choice: theme == choice, choice),
        )
