import pytest
from PySide6.QtWidgets import QApplication

from tests.gui.frozen import BINCKHORST, EXAMPLE
from tests.support.user import User
from tusp_core import Settings, read_project
from tusp_core.editing.staffing import with_drivers_named
from tusp_gui.app.startup import open_window, style_application


@pytest.fixture(scope="session")
def qapp(display):
    application = QApplication.instance() or QApplication([])
    style_application(application)
    return application


@pytest.fixture(scope="session")
def example():
    return with_drivers_named(read_project(EXAMPLE))  # as the window opens it


@pytest.fixture(scope="session")
def binckhorst():
    return with_drivers_named(read_project(BINCKHORST))


@pytest.fixture
def start(qtbot, binckhorst):
    """Opens the real window on these files, and gives the user in front of it."""
    users = []

    def start(*paths, otherwise=binckhorst):
        users.append(User(open_window(paths, otherwise), qtbot))
        users[-1].workspace.solving.settings = Settings(iterations=3_000_000, first_feasible=True, workers=2)
        return users[-1]

    yield start
    for user in users:
        user.quit_without_saving()


@pytest.fixture
def user(start):
    return start()
