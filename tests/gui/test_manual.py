from importlib.resources import files

from tusp_gui.dialogs.manual import PAGES, Manual


def test_the_help_menu_opens_every_page_of_the_manual(user):
    user.press("F1")
    manual = user.window.findChild(Manual)
    assert set(PAGES) == {page.name for page in files("tusp_manual").iterdir() if page.name.endswith(".md")}
    for row, title in enumerate(PAGES.values()):
        manual.contents.setCurrentRow(row)
        assert manual.page.toPlainText().startswith(title)
