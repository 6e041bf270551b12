import ast
import re
from functools import cache

import pytest
from cauce.engine.fields import FIELDS
from cauce.engine.steps.tools import TOOLS


def sections(text, mark):
    """The cells of the table under each heading of this level."""
    found = {}
    for section in text.split(f"\n{mark} ")[1:]:
        title, *lines = section.splitlines()
        rows = [line.strip().strip("|").split("|") for line in lines if line.startswith("| ")]
        found[title] = [[cell.strip() for cell in row] for row in rows[1:]]
    return found


@cache
def defined(path):
    names = set()
    for node in ast.parse(path.read_text(encoding="utf-8")).body:
        if isinstance(node, ast.ClassDef):
            names |= {f"{node.name}::{f.name}" for f in node.body if isinstance(f, ast.FunctionDef)}
        elif isinstance(node, ast.FunctionDef):
            names.add(node.name)
    return names


@pytest.fixture(scope="module")
def page(root):
    return sections((root / "docs" / "methods.md").read_text(encoding="utf-8"), "##")


@pytest.fixture(scope="module")
def methods(page):
    return [row for rows in page.values() for row in rows]


def test_each_method_has_a_tool_and_a_test_or_else_a_reason(methods):
    for name, offered, checked in methods:
        has_tool = TOOLS.keys() & set(re.findall(r"`(\w+)`", offered))
        assert re.match(r"Not offered\W+\w", offered) or (has_tool and "::" in checked), name


def test_every_cited_test_exists(methods, root):
    cited = re.findall(r"`([^`:]+)::([^`]+)`", " ".join(row[2] for row in methods))
    assert (
        cited and [(path, name) for path, name in cited if name not in defined(root / path)] == []
    )


def test_every_cited_name_is_a_tool_or_one_of_its_parameters_or_a_field(methods):
    unknown = []
    for method, offered, _ in methods:
        cited = re.findall(r"`(\w+)`", offered)
        tools = [TOOLS[name] for name in cited if name in TOOLS]
        known = {item.name for tool in tools for item in (*tool.parameters, *tool.outputs)}
        known |= {key for tool in tools for p in tool.parameters for key, _ in p.options}
        unknown += [(method, n) for n in cited if n not in {*known, *TOOLS, *FIELDS}]
    assert unknown == []


def test_the_page_has_every_row_of_the_catalogue(page, shared):
    catalogue = sections((shared / "sources" / "README.md").read_text(encoding="utf-8"), "###")
    counted = {title: len(rows) for title, rows in page.items()}
    assert counted == {title: len(rows) for title, rows in catalogue.items()}
