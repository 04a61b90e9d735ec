"""Where a trainer writes a lesson: its title and task, its notes, and which plans are exercise and solution."""

from dataclasses import replace

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import (
    QCheckBox,
    QDoubleSpinBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QSizePolicy,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from tusp_core.check import Report, check
from tusp_core.editing.exercise import at_exercise
from tusp_core.model import Lesson, Note, Showing
from tusp_core.model.errors import require
from tusp_core.model.words import clock, counted
from tusp_gui.dialogs.questions import ask_text
from tusp_gui.training import lessons
from tusp_gui.widgets.basics import button, configured, label, row_of
from tusp_gui.widgets.panel import Panel
from tusp_gui.widgets.table import Row, Table
from tusp_gui.workspace import Workspace

_HINTS = 3
_INVITATION = (
    "Any plan can become a lesson. From a valid plan: begin, break the plan by hand, and take that as the exercise. "
    "From a plan with conflicts: begin, mend it, and take that as the solution."
)


def _solves(lesson: Lesson, report: Report) -> bool:
    return report.valid or (report.price is not None and 0 < report.price <= (lesson.price_limit or 0))


class LessonEditor(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.title = QLineEdit()
        self.task = QLineEdit()
        self.hints = [QLineEdit(placeholderText=f"Hint {number}") for number in range(1, _HINTS + 1)]
        self.shows = {each: QCheckBox(each.capitalize()) for each in Showing}
        self.price_limit = configured(
            QDoubleSpinBox(),
            maximum=9999,
            decimals=0,
            specialValueText="No concessions",
            prefix="Concessions up to ",
            toolTip="The most that accepted concessions may cost in a right answer",
        )
        self.advice = label(wrap=True, bold=True)
        self.table = Table("Notes", ["Time", "Note"], "No notes yet. The replay pauses at each note and shows it.")
        self.begin_button = button("Write a lesson from this plan", "Attach a task and notes to this project")
        self.add_button = button("Add a note at the playhead…", "The replay will pause there and show it")
        self._edit = button("Edit…", "Change the note's text")
        self._remove = button("Remove", "Remove the note")
        self.exercise_button = button("This plan is the exercise", "Trainees start from the present plan")
        self.solution_button = button("This plan is the solution", "Show a solution gives the present plan")
        end = button("Remove the lesson", "Make this an ordinary project again")

        invitation = QWidget()
        editor = QWidget()
        centred = QVBoxLayout(invitation)
        centred.setContentsMargins(60, 0, 60, 0)
        centred.setAlignment(Qt.AlignmentFlag.AlignVCenter)
        centred.addWidget(label(_INVITATION, wrap=True, faint=True))
        centred.addWidget(self.begin_button)
        form = QFormLayout()
        form.addRow("Title", self.title)
        form.addRow("Task", self.task)
        form.addRow("Hints", row_of(*self.hints, margin=0))
        options = QHBoxLayout()
        for widget in (*self.shows.values(), self.price_limit):
            options.addWidget(widget)
        form.addRow("Shows", options)
        # The notes take what is left, so that the rest stays in view on a small screen.
        self.table.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        page = QVBoxLayout(editor)
        page.setContentsMargins(9, 3, 9, 3)
        page.setSpacing(4)
        page.addWidget(self.advice)
        page.addLayout(row_of(self.exercise_button, self.solution_button, end, margin=0))
        page.addLayout(form)
        page.addWidget(self.table, stretch=1)
        page.addLayout(row_of(self.add_button, self._edit, self._remove, margin=0))
        self._pages = QStackedWidget()
        self._pages.addWidget(invitation)
        self._pages.addWidget(editor)
        self.column.addWidget(self._pages)

        workspace.display.lesson_title_requested.connect(self._go_to_title)
        self.begin_button.clicked.connect(lambda: lessons.begin_writing(workspace))
        for field in (self.title, self.task, *self.hints):
            field.editingFinished.connect(self._take_fields)
        self.price_limit.editingFinished.connect(self._take_fields)
        for box in self.shows.values():
            box.clicked.connect(self._take_fields)
        self.add_button.clicked.connect(lambda: self._write_note(None))
        for signal in (self._edit.clicked, self.table.activated):
            signal.connect(lambda: self._write_note(self._chosen()))
        self._remove.clicked.connect(lambda: self._store_note("Remove a note", self._chosen(), None))
        self.exercise_button.clicked.connect(lambda: self._take_plan(solution=False))
        self.solution_button.clicked.connect(lambda: self._take_plan(solution=True))
        end.clicked.connect(self._remove_lesson)
        self.table.picked.connect(lambda note: workspace.playhead.seek(note.time))
        self.table.chosen_changed.connect(self.show_selection)

    def _next_step(self, lesson: Lesson) -> str:
        scenario = at_exercise(self.workspace.document.project).scenario
        conflicts = check(scenario, lesson.exercise).conflicts
        if not conflicts and self.workspace.snapshot.conflicts:
            return "Next: press This plan is the exercise, now that it has a conflict."
        if not conflicts:
            return "Next: break the plan by dragging a train in the yard, then press This plan is the exercise."
        exercise = f"The exercise has {counted(len(conflicts), 'conflict')}."
        if not lesson.solution or not _solves(lesson, check(scenario, lesson.solution)):
            return f"{exercise} Next: mend the plan, then press This plan is the solution."
        return f"{exercise} The solution mends it. Save the project (Ctrl+S) to hand it out."

    def refresh(self) -> None:
        project = self.workspace.snapshot.project
        self._pages.setCurrentIndex(1 if project.lesson else 0)
        self.begin_button.setEnabled(project.plan is not None)
        if lesson := project.lesson:
            for showing, box in self.shows.items():
                box.setChecked(showing in lesson.shows)
            self.price_limit.setValue(lesson.price_limit or 0)
            hints = zip(self.hints, (*lesson.hints, *[""] * _HINTS), strict=False)
            for field, text in ((self.title, project.name), (self.task, lesson.task), *hints):
                if field.text() != text:
                    field.setText(text)
                    field.setCursorPosition(0)
            self.table.fill(Row(note, [clock(note.time), note.text], note.text) for note in sorted(lesson.notes))
            self.advice.setText(self._next_step(lesson))

    @Slot()
    def show_selection(self) -> None:
        for widget in (self._edit, self._remove):
            widget.setEnabled(self._chosen() is not None)

    def _chosen(self) -> Note | None:
        return self.table.first_chosen(Note)

    @Slot()
    def _go_to_title(self) -> None:
        self.title.setFocus()
        self.title.selectAll()

    @Slot()
    def _take_fields(self) -> None:
        project = self.workspace.document.project
        if project.lesson is None:
            return
        lesson = replace(
            project.lesson,
            task=self.task.text(),
            hints=(*(field.text() for field in self.hints if field.text()), *project.lesson.hints[_HINTS:]),
            shows=tuple(showing for showing, box in self.shows.items() if box.isChecked()),
            price_limit=self.price_limit.value() or None,
        )
        name = self.title.text() or project.name
        if (lesson, name) != (project.lesson, project.name):
            lessons.store(self.workspace, "Edit the lesson", lesson, name=name)
            self.workspace.coach.show_what_it_needs()

    @Slot()
    def _remove_lesson(self) -> None:
        lessons.store(self.workspace, "Remove the lesson", None)
        self.workspace.coach.show_what_it_needs()

    def _store_note(self, verb: str, old: Note | None, new: Note | None) -> None:
        if lesson := self.workspace.document.project.lesson:
            notes = [note for note in (*lesson.notes, new) if note and note is not old]
            lessons.store(self.workspace, verb, replace(lesson, notes=tuple(sorted(notes))))

    def _write_note(self, old: Note | None) -> None:
        time = old.time if old else int(self.workspace.playhead.time)
        if text := ask_text(self, f"Note at {clock(time)}", "&Text", old.text if old else "", width=520):
            self._store_note("Edit a note" if old else "Add a note", old, Note(time, text))

    def _take_plan(self, *, solution: bool) -> None:
        self.workspace.solving.finish()
        with self.workspace.plan_editing.attempt():
            project = self.workspace.document.project
            assert project.lesson and project.plan
            is_valid = _solves(project.lesson, check(project.scenario, project.plan))
            if solution:
                require(is_valid, "A solution has no conflicts. Mend this plan first.")
                lessons.store(
                    self.workspace, "Set the solution", replace(project.lesson, solution=project.plan), pins=()
                )
            else:
                require(not is_valid, "An exercise needs a conflict. Break this plan first, by dragging a train.")
                exercise = replace(project.lesson, exercise=project.plan, setting=None)
                lessons.store(self.workspace, "Set the exercise", exercise, pins=())
