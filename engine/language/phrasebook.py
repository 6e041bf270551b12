"""Translates a finished text by finding the templates that it was filled from.

Notes are stored in layers as finished text and shown later in another language, so translation
cannot happen where a message is written. In a template ``{0}`` is any text and ``{0:g}`` a number.
In its translation ``{0}`` is copied as it is, and ``{0!t}`` is one of Cauce's own texts.
"""

from __future__ import annotations

import itertools
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

SLOT = re.compile(r"\{(\d+)(:g|!t)?\}")
_WORD = re.compile(r"[^\W\d_]+")
_NUMBER = re.compile(r" *[-+−]?(\d[\d.,]*(e[-+]?\d+)?|inf|nan)%?")
_JOINT = re.compile(r"“[^”]*”|((?<=[.;,:]) +| · |\n)")  # never inside a quotation
_BREAK = re.compile(r"[.;] |\n| · ")
_SURE = 20  # known characters
_LINK = len(" and ")
_MOST_READINGS = 40  # ways to fill one template
_MOST_JOINED = 8  # clauses in one template
_LONGEST = 2000  # characters; a longer text is taken clause by clause


class _Reading(NamedTuple):
    known: int  # how many of its characters are the catalogue's
    text: str
    is_link: bool = False  # its template is a mere "and" or "or"


class _Template(NamedTuple):
    literals: list[str]  # one more than the slots
    slots: list[str]
    numbers: frozenset[str]
    nested: frozenset[str]
    target: str


class Phrasebook:
    """
    >>> book = Phrasebook([("The {0} is {1:g} m.", "{0!t}: {1} m."), ("Span", "Luz")])
    >>> book.translate("The span is 3.5 m. The gap is 2 m.")
    'luz: 3.5 m. gap: 2 m.'
    """

    def __init__(self, pairs: Iterable[tuple[str, str]]) -> None:
        self._exact: dict[str, str] = {}
        templates = []
        for source, target in pairs:
            if SLOT.search(source):
                templates.append(_template(source, target))
            else:
                self._exact.setdefault(source, target)
        words = [_whole_words(template.literals) for template in templates]
        counts = Counter(word for found in words for word in found)
        self._by_word: dict[str, list[_Template]] = defaultdict(list)
        for template, found in zip(templates, words, strict=True):
            self._by_word[min(found, key=counts.__getitem__, default="")].append(template)
        self._read = lru_cache(maxsize=20_000)(self._best)

    def translate(self, text: str) -> str:
        return self._read(text).text

    def _best(self, text: str) -> _Reading:
        core = text.strip()
        if not _WORD.search(core):
            return _Reading(0, text)
        if core != text:
            found = self._read(core)
            return _Reading(found.known, text.replace(core, found.text, 1))
        whole = self._whole(text)
        # One known sentence is not split further: the lists in it may be keys, or the user's.
        is_sure = whole.known >= _SURE and not whole.is_link and not _BREAK.search(text)
        if is_sure or whole.known >= len(text):
            return whole
        return max(whole, self._joined(text), key=_known)

    def _whole(self, text: str) -> _Reading:
        if text in self._exact:
            return _Reading(len(text), self._exact[text])
        if (other := text[0].swapcase() + text[1:]) in self._exact:
            return _Reading(len(text), _cased_as(text, self._exact[other]))
        best = _Reading(0, text)
        if len(text) <= _LONGEST:
            for word in ("", *dict.fromkeys(_WORD.findall(text))):
                for template in self._by_word.get(word, ()):
                    if all(literal in text for literal in template.literals):
                        best = max(best, *self._filled(template, text), best, key=_known)
        if text[-1] in ".;,:":
            found = self._whole(text[:-1]) if len(text) > 1 and text[-2] not in ".;,:" else best
            if found.known > best.known:
                best = found._replace(text=found.text + text[-1])
        return best

    def _filled(self, template: _Template, text: str) -> Iterator[_Reading]:
        first = template.literals[0]
        if not (text.startswith(first) and text.endswith(template.literals[-1])):
            return
        own = sum(map(len, template.literals))
        for values in itertools.islice(_values(template, text, len(first), 0), _MOST_READINGS):
            known, filled = own, {}
            for slot, value in zip(template.slots, values, strict=True):
                filled[slot] = value
                if slot in template.numbers:
                    known += len(value) - 1  # a template that has the figure itself is surer
                elif slot in template.nested and value != text:
                    inner = self._read(value)
                    known, filled[slot] = known + inner.known, inner.text
                elif len(values) == 1 and first.endswith(": ") and not _BREAK.search(value):
                    known += len(value)  # or a value that is in the catalogue would lose its label
            yield _Reading(known, _fill(template.target, filled), own <= _LINK)

    def _joined(self, text: str) -> _Reading:
        """The text as sentences, clauses or the items of a list."""
        joints = [match.span() for match in _JOINT.finditer(text) if match[1]]
        starts = [0, *(end for _, end in joints)]
        ends = [*(start for start, _ in joints), len(text)]
        reach = _MOST_JOINED if len(text) <= _LONGEST else 1
        best = [_Reading(0, "")]
        for last, end in enumerate(ends):
            gap = text[end : starts[last + 1]] if last < len(joints) else ""
            options = []
            for first in range(last, max(last - reach, -1), -1):
                piece = text[starts[first] : end]
                found = self._whole(piece) if piece and piece != text else _Reading(0, piece)
                before = best[first]
                options.append(_Reading(before.known + found.known, before.text + found.text + gap))
            best.append(max(options, key=_known))
        return best[-1]


def _known(reading: _Reading) -> int:
    return reading.known


def _fill(template: str, values: dict[str, str]) -> str:
    return SLOT.sub(lambda slot: values[slot[1]], template)


def _cased_as(model: str, text: str) -> str:
    if model[0].isupper():
        return text[:1].upper() + text[1:]
    return text if text[1:2].isupper() else text[:1].lower() + text[1:]


def _template(source: str, target: str) -> _Template:
    parts = SLOT.split(source)
    marks = SLOT.findall(source) + SLOT.findall(target)
    numbers, nested = (frozenset(n for n, mark in marks if mark == m) for m in (":g", "!t"))
    return _Template(parts[::3], parts[1::3], numbers, nested, target)


def _whole_words(literals: list[str]) -> list[str]:
    """Those that no value can lengthen, by which the template is looked up."""
    return [word for word in _WORD.findall("ǂ".join(literals)) if "ǂ" not in word]


def _values(template: _Template, text: str, start: int, index: int) -> Iterator[tuple[str, ...]]:
    """Every way in which the slots from ``index`` on can fill ``text`` from ``start``."""
    literal, is_number = template.literals[index + 1], template.slots[index] in template.numbers
    is_last = index == len(template.slots) - 1
    end = len(text) - len(literal) if is_last else text.find(literal, start)
    for _ in range(_MOST_READINGS if literal else len(text)):
        if end < start:
            return
        value = text[start:end]
        if not is_number or _NUMBER.fullmatch(value):
            rests = [()] if is_last else _values(template, text, end + len(literal), index + 1)
            yield from ((value, *rest) for rest in rests)
        end = -1 if is_last else text.find(literal, end + 1)
