"""`tusp-gui --register` and `--unregister`. Both act for the current user only, so they need no root."""

import sys
from collections.abc import Callable

import click
import platformdirs

from tusp_bundle import freedesktop, windows
from tusp_bundle.identity import PROJECT_SUFFIX, TITLE


def _update_indexes() -> None:
    for warning in freedesktop.update_indexes(platformdirs.user_data_path()):
        click.echo(f"Warning: {warning}", err=True)


def register() -> None:
    if sys.platform == "win32":
        windows.write_keys(sys.executable)
    else:
        freedesktop.write_files(platformdirs.user_data_path(), sys.executable)
        _update_indexes()
    click.echo(f"Registered {TITLE} for *{PROJECT_SUFFIX} files. Run this again if you move the folder.")


def unregister() -> None:
    if sys.platform == "win32":
        windows.remove_keys()
    else:
        freedesktop.remove_files(platformdirs.user_data_path())
        _update_indexes()
    click.echo(f"Unregistered {TITLE}.")


def _action_option(flag: str, action: Callable[[], None], description: str) -> click.Option:
    def act(context: click.Context, _: click.Parameter, given: bool) -> None:
        if not given:
            return
        try:
            action()
        except OSError as error:
            raise click.ClickException(f"{flag} failed: {error}") from error
        context.exit()

    return click.Option([flag], is_flag=True, expose_value=False, callback=act, help=description)


def registration_options() -> list[click.Option]:
    if sys.platform == "darwin":  # Finder registers an application by itself
        return []
    return [
        _action_option("--register", register, f"Add this program and *{PROJECT_SUFFIX} files to your desktop."),
        _action_option("--unregister", unregister, "Remove them again."),
    ]
