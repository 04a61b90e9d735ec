"""Carries new names of subtypes and types into all else that names them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from tusp_core.model import Subtype, Yard
from tusp_core.model.memory import SiteMemory, WordKind


def yard_with_renamed(yard: Yard, renamed: Mapping[Subtype, Subtype]) -> Yard:
    """A track that is only for a type, or barred to it, follows all the subtypes that had that type."""

    def follow(names: Sequence[str]) -> tuple[str, ...]:
        followed = []
        for name in names:
            as_subtype = [new.name for old, new in renamed.items() if old.name == name]
            as_type = [new.type for old, new in renamed.items() if old.type == name]
            followed += as_subtype + as_type or [name]
        return tuple(dict.fromkeys(followed))

    parts = tuple(
        replace(part, only_for=follow(part.only_for), barred_to=follow(part.barred_to)) for part in yard.parts
    )
    return yard if parts == yard.parts else replace(yard, parts=parts)


def corrections_with_renamed(memory: SiteMemory, renamed: Mapping[Subtype, Subtype]) -> SiteMemory:
    """Sheets that still use an old name go on being understood."""
    names = {old.name: new.name for old, new in renamed.items() if old.name != new.name}
    for each in memory.corrections:
        if each.kind in (WordKind.SUBTYPE, WordKind.UNIT) and each.meaning in names:
            memory = memory.corrected(each.kind, each.word, names[each.meaning])
    for old, new in names.items():
        memory = memory.corrected(WordKind.SUBTYPE, old, new)
    return memory
