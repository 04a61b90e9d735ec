"""Windows, simulated: while another program has a file open, it cannot be replaced."""

import errno
from pathlib import Path
from types import SimpleNamespace

from tusp_core.formats import files


def hold(monkeypatch, held, times):
    """Refuses to replace this file that many times. Gives the list of the pauses made, which take no time."""
    replace = Path.replace
    refusals = []
    pauses = []

    def replace_unless_held(draft, target):
        if target == held.resolve() and len(refusals) < times:
            refusals.append(draft)
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", replace_unless_held)
    monkeypatch.setattr(files, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(files, "time", SimpleNamespace(sleep=pauses.append))
    return pauses
