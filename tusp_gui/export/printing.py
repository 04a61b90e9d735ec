"""Sends the pack to a printer, through the system's own dialog."""

from collections.abc import Sequence

from PySide6.QtGui import QPageSize
from PySide6.QtPrintSupport import QPrintDialog, QPrinter

from tusp_core.formats.handover import Paper
from tusp_core.model.words import counted
from tusp_gui.dialogs.questions import window_of
from tusp_gui.export.background import InBackground
from tusp_gui.export.document import print_pages
from tusp_gui.export.pages import PAPER_SIZES, Page
from tusp_gui.export.pictures import Pace
from tusp_gui.workspace import Workspace


def numbers_to_print(printer: QPrinter, count: int) -> list[int]:
    """From 1, with the range, the order and the copies that the printer leaves to the program."""
    ranges = printer.pageRanges()
    numbers = [number for number in range(1, count + 1) if ranges.isEmpty() or ranges.contains(number)]
    if printer.pageOrder() is QPrinter.PageOrder.LastPageFirst:
        numbers.reverse()
    return numbers if printer.supportsMultipleCopies() else numbers * printer.copyCount()


def send_to_printer(workspace: Workspace, pages: Sequence[Page], paper: Paper) -> None:
    printer = QPrinter()
    printer.setDocName(pages[0].pack.project.name)
    printer.setPageSize(QPageSize(PAPER_SIZES[paper]))
    printer.setFullPage(True)  # the pages have margins of their own
    dialog = QPrintDialog(printer, window_of(workspace))
    dialog.setMinMax(1, len(pages))
    is_wanted = dialog.exec()
    dialog.deleteLater()
    if not is_wanted:
        return
    numbers = numbers_to_print(printer, len(pages))
    if not numbers:
        workspace.messages.warn(f"Nothing was printed: the pack has only {counted(len(pages), 'page')}.")
        return

    def work(pace: Pace) -> str:
        try:
            print_pages(pages, numbers, printer, pace)
        except Exception:
            printer.abort()
            raise
        return f"Sent {counted(len(numbers), 'page')} to {printer.outputFileName() or printer.printerName()}."

    InBackground(workspace, "Printing", "Could not print", work, workspace.messages.inform)
