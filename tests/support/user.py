"""Works the real window with mouse and key events."""

from functools import partial

from PySide6.QtCore import QPointF, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QLineEdit

LEFT = Qt.MouseButton.LeftButton


class User:
    def __init__(self, window, qtbot):
        self.window, self.workspace, self.wait_until = window, window.workspace, qtbot.waitUntil
        self.panels, self.gantt, self.yard = window.desk.panels, window.desk.gantt, window.desk.yard
        self.wait_until(lambda: self.workspace.kernel.ready, timeout=240_000)
        self.activate()

    def activate(self, window=None):
        window = window or self.window
        window.activateWindow()
        self.wait_until(window.isActiveWindow)

    @property
    def snapshot(self):
        return self.workspace.snapshot

    @property
    def page(self):
        """The yard editor or the presentation, while it fills the window."""
        return self.window.pages.currentWidget()

    @property
    def project(self):
        return self.workspace.document.project

    @property
    def message(self):
        return self.window.desk.toast.text.text() if self.window.desk.toast.isVisible() else ""

    def press(self, *shortcuts):
        for shortcut in shortcuts:
            QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(shortcut))
            QApplication.processEvents()

    def click(self, widget, position=None, modifier=Qt.KeyboardModifier.NoModifier):
        QTest.mouseClick(
            widget, LEFT, modifier, widget.rect().center() if position is None else QPointF(position).toPoint()
        )
        QApplication.processEvents()

    def click_row(self, table, row, column=0):
        index = table.model().index(row, column)
        table.scrollTo(index)
        self.click(table.viewport(), table.visualRect(index).center())

    def right_click(self, widget, position):
        """Gives the menu that opens."""
        point = QPointF(position).toPoint()
        QTest.mouseClick(widget, Qt.MouseButton.RightButton, pos=point)
        if not QApplication.activePopupWidget():
            reason = QContextMenuEvent.Reason.Mouse
            QApplication.sendEvent(widget, QContextMenuEvent(reason, point, widget.mapToGlobal(point)))
        QApplication.processEvents()
        return QApplication.activePopupWidget()

    def right_click_row(self, table, row):
        index = table.model().index(row, 0)
        table.scrollTo(index)
        return self.right_click(table.viewport(), table.visualRect(index).center())

    def pick_from(self, menu, title):
        action = next(action for action in menu.actions() if action.text().replace("&", "").startswith(title))
        self.click(menu, menu.actionGeometry(action).center())

    def drag(self, widget, start, end, before_drop=None):
        QTest.mousePress(widget, LEFT, pos=start.toPoint())
        for share in (0.3, 0.7, 1.0):
            QTest.mouseMove(widget, (start + (end - start) * share).toPoint())
            QApplication.processEvents()
        if before_drop:
            before_drop()
        QTest.mouseRelease(widget, LEFT, pos=end.toPoint())
        QApplication.processEvents()

    def answering(self, action, *answers):
        """Do something that opens dialogs. An answer is a file, a button's text, or a function of the dialog."""
        waiting, answered, timer = list(answers), [], QTimer(interval=20)

        def answer():
            dialog = QApplication.activeModalWidget()
            if dialog and waiting and dialog not in answered:
                answered.append(dialog)
                # From a timer of its own, because an answer may open the next dialog.
                QTimer.singleShot(0, partial(self._reply, dialog, waiting.pop(0)))

        timer.timeout.connect(answer)
        timer.start()
        try:
            self.press(action) if isinstance(action, str) else action()
            self.wait_until(lambda: not waiting and not QApplication.activeModalWidget())
        finally:
            timer.stop()
        if self.window.isVisible():
            self.activate()

    def _reply(self, dialog, reply):
        if callable(reply):
            reply(dialog)
        elif isinstance(dialog, QFileDialog):
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(reply))
            dialog.accept()
        else:
            self.click(
                next(
                    button for button in dialog.findChildren(QAbstractButton) if button.text().replace("&", "") == reply
                )
            )

    def wait_for_search(self):
        self.wait_until(lambda: not self.workspace.solving.goal, timeout=120_000)

    def longest_stand(self):
        stands = (stand for row in self.snapshot.positions.stands.values() for stand in row)
        plain = [stand for stand in stands if self.snapshot.scenario.yard.tasks_on(stand.track) <= {"check"}]
        return max(plain, key=lambda stand: stand.end - stand.start)

    def drag_bar(self, stand, track, **options):
        chart = self.gantt.chart
        start = chart.unit_bars(stand)[0][1].center()
        self.drag(self.gantt, start, QPointF(start.x(), chart.track_rows[track].middle), **options)

    def quit_without_saving(self):
        self.workspace.solving.cancel()
        self.workspace.document.undo_stack.setClean()
        self.window.close()
        self.window.deleteLater()


def typing(*texts):
    """An answer that fills in a form's first fields and confirms it."""

    def answer(dialog):
        for field, text in zip(dialog.findChildren(QLineEdit), texts, strict=False):
            field.selectAll()
            QTest.keyClicks(field, text)
        dialog.accept()

    return answer


def type_in_cell(grid, row, column, text):
    grid.go_to(row, column)
    grid.edit(grid.currentIndex())
    field = grid.indexWidget(grid.currentIndex())
    field.selectAll()
    QTest.keyClicks(field, text)
    QTest.keyClick(field, Qt.Key.Key_Return)
    QApplication.processEvents()
