"""Prints results as Markdown, as they come."""

import sys

import click


def print_row(*cells: object) -> None:
    click.echo(f"| {' | '.join(map(str, cells))} |")


def print_header(*titles: str) -> None:
    click.echo()
    print_row(*titles)
    click.echo("|" + "---|" * len(titles))


def peak_memory() -> str:
    if sys.platform == "win32":
        return "not measured"
    import resource

    return (
        f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == 'darwin' else 2**10):.0f} MB"
    )
