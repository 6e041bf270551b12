"""Spoil a sound job as a careless hand would, and check what any run of it must satisfy."""

import functools
import math
import re
from unittest import mock

import shapely
from cauce.engine.errors import CauceError
from cauce.engine.fields import FIELDS
from cauce.engine.steps.records import Record
from cauce.engine.steps.tools import TOOLS
from cauce.engine.table import Table
from jobs import JOBS
from synthetic import CRS

ROWS = 3
NUMBERS = (0, -1, 1, 0.5, 2.5, 90, -1e3, 1e-3, 1e-6, 1e-9, 1e-12, 1e-30, 5e-324, 1e3, 1e6, 1e9)
EXTREMES = (1e12, -1e12, 1e30, 1e300, -1e300, math.inf, math.nan)
TEXTS = (None, "", "x", "0", "-1", "1,5", "1e300", "1e-300", "nan", "1 1", "0:0", "0:0 0:0 0:0")
GROUNDS = (
    "0:0 9:0",
    "0:5 0:0 0:5",
    "0:0 5:5 9:0",
    "0:9 1e-9:0 2e-9:9",
    "-1e9:1e9 0:0 1e9:1e9",
    "-1e300:1e300 0:0 9:9",
)
SHAPES = (
    *(None, "POINT (0 0)", "LINESTRING EMPTY", "LINESTRING (0 0, 0 0)", "LINESTRING (0 0, 80 0)"),
    *("LINESTRING Z (80 0 9, 80 60 9)", "LINESTRING (0 0, 9 0, 9 9, 0 0)"),
    *("LINESTRING (0 0, 1e-7 0)", "LINESTRING (0 0, 4e6 0)", "LINESTRING (0 0, 1e30 0)"),
    *("MULTILINESTRING ((0 0, 9 0), (0 5, 9 5))", "POLYGON ((0 0, 90 0, 90 90, 0 0))"),
    *("POLYGON ((0 0, 90 90, 90 0, 0 90, 0 0))", "POLYGON ((0 0, 9 0, 5 0, 0 0))"),
)
_OTHER_ROWS = (
    "deptharea",
    "floodextent",
    "profile",
    "blocks",
    "sections",
    "ponds",
)  # whose rows are not those of the input
_NOT_FINITE = re.compile(r"(?<![\w“/+])-?(nan|inf)(?![\w”/+])")


def layers(tool):
    return [output.name for output in tool.outputs if output.kind not in ("html", "docx")]


@functools.cache
def fields(name):
    """Those that the tool reads or writes."""
    with (
        mock.patch.object(Record, "number", autospec=True, side_effect=Record.number) as number,
        mock.patch.object(Record, "text", autospec=True, side_effect=Record.text) as text,
    ):
        made = TOOLS[name].run(JOBS[name](ROWS), wanted=layers(TOOLS[name]))
    read = {call.args[1] for call in number.call_args_list + text.call_args_list}
    return sorted(read.union(made[TOOLS[name].outputs[0].name].columns) & FIELDS.keys())


def _settings(parameter):
    if parameter.options:
        return [key for key, _ in parameter.options]
    if parameter.kind == "flag":
        return [False, True]
    if parameter.kind == "text":
        return TEXTS + GROUNDS
    low, high = parameter.minimum, parameter.maximum
    within = [low, high, (low + high) / 2, *(n for n in NUMBERS if low <= n <= high)]
    return [None, *(map(int, within) if parameter.kind == "integer" else map(float, within))]


def any_settings(name, pick):
    """A few of the tool's parameters, at or between the ends of their ranges."""
    plain = ("number", "integer", "flag", "choice", "text")
    parameters = [p for p in TOOLS[name].parameters if p.kind in plain and p.name != "LANGUAGE"]
    chosen = [pick(parameters) for _ in range(pick((0, 1, 2, 5)) if parameters else 0)]
    return {parameter.name: pick(_settings(parameter)) for parameter in chosen}


def _values(name, old):
    if FIELDS[name].kind == "text":
        # A field's meaning lists the words that it takes.
        return (*TEXTS, *GROUNDS, *re.findall(r"\w+", FIELDS[name].meaning)[:30])
    near = [old * f for f in (-1, 0.01, 0.99, 1.01, 100)] if isinstance(old, float) else []
    return (*NUMBERS, *near, *EXTREMES, None, None, "", "x", "1,5")


def spoiled(name, pick):
    """The tool's inputs, and the changes made to them. ``pick`` chooses one of a sequence."""
    tool, inputs, changes = TOOLS[name], JOBS[name](ROWS), []
    main = tool.parameters[0].name
    if main == "INPUT" and pick((False, False, True)):  # as if run again on its own output
        inputs[main] = tool.run(inputs, wanted=layers(tool))[tool.outputs[0].name]
        changes.append("again")
    changes += (chosen := any_settings(name, pick)).items()
    inputs |= chosen
    tables = [key for key, value in inputs.items() if isinstance(value, Table)]
    if tables and pick((False, False, False, False, True)):
        table = inputs[key := pick(tables)]
        table.geometry, table.crs = pick(("LineString", "Point", "Polygon")), CRS
        for feature in table.features[:ROWS]:
            feature.wkb = shapely.to_wkb(shapely.from_wkt(shape := pick(SHAPES)))
            changes.append((key, table.geometry, shape))
    for _ in range(pick((1, 2, 3, 6)) if tables else 0):
        table = inputs[key := pick([tables[0], *tables])]
        values = table.features[row := pick(range(ROWS))].values
        field = pick(pick((fields(name), fields(name), list(table.columns))))
        values[field] = pick(_values(field, values.get(field)))
        table.columns.setdefault(field, FIELDS[field].kind)
        if locked := pick((True, False)):
            values["locked"] = f"{values.get('locked') or ''} {field}"
            table.columns["locked"] = "text"
        changes.append((key, row, field, values[field], locked))
    return inputs, changes


def check(name, inputs, wanted=None):
    """A run ends in Cauce's own error, or in finite values with every row kept."""
    tool = TOOLS[name]
    try:
        made = tool.run(inputs, wanted=wanted or layers(tool))
    except CauceError:
        return None
    given = [f.values for t in inputs.values() if isinstance(t, Table) for f in t.features]
    typed = {str(value) for values in given for value in values.values()}
    was_typed = any(map(_NOT_FINITE.search, typed))
    for table in (output for output in made.values() if isinstance(output, Table)):
        for field, value in (item for feature in table.features for item in feature.values.items()):
            # The user's own cells are carried through as they came.
            if str(value) not in typed:
                assert not isinstance(value, float) or math.isfinite(value), (field, value)
                assert was_typed or not _NOT_FINITE.search(str(value)), (field, value)
    first = tool.parameters[0].name
    if first in ("INPUT", "SECTIONS") and name not in _OTHER_ROWS:
        assert len(made[tool.outputs[0].name].features) == len(inputs[first].features)
    return made
