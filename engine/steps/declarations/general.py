"""Parameters and outputs that tools of every topic have."""

from ...language import LANGUAGES
from ..parameters import Output, Parameter

STANDARD = (
    Parameter(
        "STANDARD",
        "choice",
        "Standard",
        "Return periods, ranges of the methods, limits and sizes.",
        "peru_mtc",
        options=(("peru_mtc", "Peru (MTC)"), ("mexico", "Mexico"), ("general", "General")),
    ),
    Parameter(
        "STANDARD_FILE",
        "file",
        "Your own standard",
        "A TOML file, used instead of the standard chosen.",
        advanced=True,
    ),
)
LANGUAGE = Parameter(
    "LANGUAGE",
    "choice",
    "Language",
    "Of the report and the other documents.",
    "interface",
    options=(("interface", "As the interface"), *LANGUAGES.items()),
)
REPORT = Output("REPORT", "html", "Report")


def crossings_input(text: str) -> Parameter:
    return Parameter("INPUT", "table", "Crossings", text, required=True)


def coefficient(
    name: str,
    label: str,
    text: str,
    low: float,
    high: float,
    unit: str = "",
    default: float | None = None,
) -> Parameter:
    """An advanced number."""
    return Parameter(
        name, "number", label, text, default, unit, advanced=True, minimum=low, maximum=high
    )


def number(
    name: str, label: str, text: str, default: float | None, unit: str, low: float, high: float
) -> Parameter:
    return Parameter(name, "number", label, text, default, unit, minimum=low, maximum=high)


def diameters(text: str, default: str | None = None) -> Parameter:
    return Parameter("DIAMETERS", "text", "Commercial diameters", text, default, "mm")


def mode(text: str) -> Parameter:
    options = (("design", "Design"), ("check", "Check"))
    return Parameter("MODE", "choice", "Task", text, "design", options=options)


def choice(name: str, label: str, text: str, /, **options: str) -> Parameter:
    """An advanced choice, whose first option is the default."""
    first = next(iter(options))
    return Parameter(name, "choice", label, text, first, advanced=True, options=(*options.items(),))
