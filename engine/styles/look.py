"""How a kind of result declares its style."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass

from . import labels
from .symbols import Rule


@dataclass(frozen=True)
class Look:
    """For the ``outputs`` of these names; or for any other with all the columns in ``needs``."""

    outputs: tuple[str, ...]
    needs: tuple[str, ...]
    rules: tuple[Rule, ...]
    name: Callable[[Collection[str]], str] = labels.crossing  # an expression, from the columns
    labelled: bool = False
    alerts: bool = True  # False if, in these outputs, they would only repeat the crossings'

    @property
    def kind(self) -> str:
        return self.rules[0].symbol.kind
