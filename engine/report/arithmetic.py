"""Work out a printed formula, to see that its numbers give its printed result."""

from __future__ import annotations

import ast
import math
import re

from .sheets import Line

_SIGNS = str.maketrans({"×": "*", "−": "-", "^": "**"})
_FORMULA = re.compile(r"(?:ln|max|min|[-+*/()., \d])+")
_RESULT = re.compile(r"-?\d+(?:\.(\d+))?(?= |$)")
_SHARE = 0.002  # of a product: printed constants such as 0.278 are rounded
_LEAST = 0.006


def printed_result(line: Line) -> tuple[float, float] | None:
    """Its number, and half of its last place."""
    found = _RESULT.match(line.result)
    return (float(found[0]), 0.5 * 10 ** -len(found[1] or "")) if found else None


def holds(line: Line) -> bool:
    """False only for plain arithmetic that gives another result, rounding apart.

    >>> [holds(Line("", "450.2 + max(1.2, 0.9)", z, "")) for z in ("451.400 m", "451.450 m")]
    [True, False]
    """
    formula, result = line.working.translate(_SIGNS).strip(), printed_result(line)
    if result is None or not _FORMULA.fullmatch(formula):
        return True
    try:
        value, doubt = _worked(ast.parse(formula, mode="eval").body)
    except SyntaxError:
        return True  # a list of numbers, and no formula
    except (ArithmeticError, ValueError):
        return result[0] == 0  # no flow, over no area
    return abs(value - result[0]) <= doubt + result[1] + _LEAST


def _worked(node: ast.expr) -> tuple[float, float]:
    """The value, and how far the rounding of the printed numbers may have moved it."""
    match node:
        case ast.Constant(value=int(number) | float(number)):
            places = len(repr(number).partition(".")[2])
            return number, 0.5 * 10**-places if places >= 3 else 5e-5 * (abs(number) < 0.1)
        case ast.UnaryOp(op=sign, operand=operand):
            value, doubt = _worked(operand)
            return -value if isinstance(sign, ast.USub) else value, doubt
        case ast.Call(func=ast.Name(id="ln"), args=[argument]):
            value, doubt = _worked(argument)
            return math.log(value), doubt / value
        case ast.Call(func=ast.Name(id=name), args=arguments):
            return (max if name == "max" else min)(map(_worked, arguments))
        case ast.BinOp(left=left, op=operator, right=right):
            return _combined(operator, *_worked(left), *_worked(right))
    raise SyntaxError(ast.dump(node))


def _combined(
    operator: ast.operator, a: float, a_doubt: float, b: float, b_doubt: float
) -> tuple[float, float]:
    match operator:
        case ast.Add():
            return a + b, a_doubt + b_doubt
        case ast.Sub():
            return a - b, a_doubt + b_doubt
        case ast.Mult():
            value, doubt = a * b, abs(a) * b_doubt + abs(b) * a_doubt
        case ast.Div():
            value = a / b
            doubt = (a_doubt + abs(value) * b_doubt) / abs(b)
        case _:
            value = math.pow(a, b)
            doubt = abs(value * b * a_doubt / a) if a else 0.0
    return value, doubt + _SHARE * abs(value)
