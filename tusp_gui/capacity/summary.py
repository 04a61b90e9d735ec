"""A study's account as rich text, for the window and for the report. Every name in it is escaped."""

from collections.abc import Iterable, Sequence
from html import escape

from tusp_core.capacity.account import Account
from tusp_core.capacity.assumptions import assumptions
from tusp_core.capacity.findings import Findings


def accounts(findings: Findings) -> list[Account]:
    return [Account(findings.study, curve) for curve in findings.curves if curve.points]


def paragraphs(*texts: str) -> str:
    return "".join(f'<p style="margin: 3px 0">{escape(text)}</p>' for text in texts if text)


def _heading(text: str, size: str = "large") -> str:
    return f'<p style="margin: 12px 0 2px 0; font-size: {size}; font-weight: bold">{escape(text)}</p>'


def _table(rows: Iterable[Sequence[str]]) -> str:
    lines = "".join(
        f'<tr><td>{escape(name)}</td><td width="70" align="right"><b>{escape(value)}</b></td></tr>'
        for name, value in rows
    )
    return f'<table cellspacing="0" cellpadding="2" style="margin-left: 8px">{lines}</table>' if lines else ""


def _section(title: str, findings: Findings, bodies: list[str]) -> str:
    """With a body for each account. Where there are several, each says which site it is about."""
    named = []
    for account, body in zip(accounts(findings), bodies, strict=True):
        if body:
            named.append(f"<p><i>{escape(account.curve.case.name)}</i></p>{body}" if len(bodies) > 1 else body)
    return _heading(title) + "".join(named) if named else ""


def answer(findings: Findings) -> str:
    return "".join(_heading(each.headline, "x-large") + paragraphs(each.answer) for each in accounts(findings))


def certainty(findings: Findings) -> str:
    return _section("How certain this is", findings, [paragraphs(*each.certainty) for each in accounts(findings)])


def what_binds(findings: Findings) -> str:
    bodies = [
        paragraphs(each.what_binds, each.reliefs_introduction) + _table(each.reliefs) for each in accounts(findings)
    ]
    return _section("What limits it, and what would help", findings, bodies)


def costs(findings: Findings) -> str:
    return _section("What it costs to take more", findings, [paragraphs(*each.costs) for each in accounts(findings)])


def assumed(findings: Findings) -> str:
    return _heading("What is assumed") + paragraphs(*assumptions(findings.study))
