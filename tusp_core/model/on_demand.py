"""Libraries that are slow to import, and so are imported when they are first used."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__all__ = ["nx"]


class _OnDemand:
    """Stands in for a module. Unlike `importlib.util.LazyLoader`, it is safe with threads on Python 3.11."""

    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, name: str) -> Any:
        return getattr(import_module(self._module), name)


if TYPE_CHECKING:
    import networkx as nx
else:
    nx = _OnDemand("networkx")
