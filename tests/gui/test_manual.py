from importlib.resources import files

from tusp_gui.dialogs.manual import PAGES, Manual


def test_the_help_menu_opens_every_page_of_the_manual(user):
    user.press("F1")
    manual = user.window.findChild(Manual)
    assert set(PAGES) == {page.name for page in files("tusp_manual").iterdir() if page.name.endswith(".md")}
    for row, title in enumerate(PAGES.values()):
        manual.contents.setCurrentRow(row)
        assert manual.page.toPlainText().startswith(title)


def test_the_manual_is_searched(user):
    user.press("F1")
    manual = user.window.findChild(Manual)
    manual.search.setText("writing a LESSON")
    assert manual.results.currentItem().text() == "Writing a lesson (1)\nTrainer's guide"
    assert manual.page.textCursor().selectedText() == "Writing a lesson"
    manual.search.setText("zebra crossing")
    assert manual.results.item(0).text().startswith("Nothing found")
    manual.search.clear()
    assert manual.contents.isVisible()
