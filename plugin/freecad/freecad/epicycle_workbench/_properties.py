"""Typed properties: their declaration, their values, and their names in the package's messages."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple, TypeAlias

# Numbers, text, objects, lists of these; a vector is a tuple, a length is in mm and an angle in degrees.
Values: TypeAlias = dict[str, Any]

AUTOMATIC = "automatic"  # the choice that leaves an option to the package

# As in `units`, polar=True, columns=(1, 2), cycle=math.radians(720) or group="none".
# Other text in quotes is the user's own.
_KEYWORD = re.compile(
    r""""[^"]*"|`(?P<bare>\w+)`|\b(?P<name>\w+)=(?:math\.radians)?(?P<value>\w+|"[^"]*"|\([^)]*\))"""
)
_READER = re.compile(r"(?<=\buse )(read_machine|read|fit_table|fit_wires)\b")
_READING_COMMANDS = {"read": "From a file", "read_machine": "Machine"}
_QUOTES = '"()'


class Property(NamedTuple):
    name: str
    kind: str  # what follows App::Property
    tip: str
    default: Any = None
    choices: tuple[str, ...] = ()
    hidden: bool = False
    read_only: bool = False
    parameter: str = ""  # the package's name for it, unless that is `name` in snake case
    earlier: Any = None  # what stands for it in a document that was saved before it existed


Properties: TypeAlias = tuple[Property, ...]

TOLERANCE = Property(
    "Tolerance", "Precision", "The shape is proven to be this close, in mm; 0 is 1e-7 of its size", 0.0
)
NURBS_DEGREE = Property(
    "NurbsDegree",
    "Integer",
    "The degree of the B-spline, from 2 to 25, unless it is exact",
    7,
    parameter="degree",
)
EXACT = Property("Exact", "Bool", "The exact rational form, which exists up to degree 12", False)


def add(feature: Any, group: str, properties: Iterable[Property]) -> None:
    for item in properties:
        kind = f"App::Property{item.kind}"
        feature.addProperty(kind, item.name, group, item.tip, 0, item.read_only, item.hidden)
        if item.choices:
            setattr(feature, item.name, list(item.choices))


def add_later(feature: Any, group: str, properties: Iterable[Property]) -> bool:
    """Those that an earlier release's object lacks, with the values that keep its shape. True if any."""
    missing = [item for item in properties if item.earlier is not None and not hasattr(feature, item.name)]
    add(feature, group, missing)
    write(feature, {item.name: item.earlier for item in missing})
    return bool(missing)


def read(feature: Any, properties: Iterable[Property]) -> Values:
    values = {}
    for item in properties:
        name, kind = item.name, item.kind
        if item.earlier is not None and not hasattr(feature, name):
            values[name] = item.earlier
            continue
        value = getattr(feature, name)
        if kind == "VectorList":
            value = [(vector.x, vector.y, vector.z) for vector in value]
        elif kind in ("Vector", "Position"):
            value = tuple(value)
        elif kind in ("Length", "Distance", "Angle"):
            value = value.Value
        values[name] = value
    return values


def write(feature: Any, values: Values) -> None:
    for name, value in values.items():
        setattr(feature, name, value)


def with_defaults(properties: Properties, given: Values) -> Values:
    values = {item.name: item.default for item in properties}
    for name in given.keys() - values.keys():
        raise TypeError(f"there is no property {name}, but {', '.join(values)}")
    for item in properties:
        if item.choices and given.get(item.name, item.default) not in item.choices:
            raise ValueError(f"{item.name} is one of {item.choices}, not {given[item.name]!r}")
    return values | given


def chosen(choice: str) -> str:
    return "" if choice == AUTOMATIC else choice


def words_of(name: str) -> str:
    return re.sub(r"(?<=.)(?=[A-Z])", " ", name).lower()


def parameter_of(item: Property) -> str:
    return item.parameter or words_of(item.name).replace(" ", "_")


def respelt(message: object, properties: Iterable[Property]) -> str:
    """The package names its keyword arguments and readers, and the user knows properties and commands."""
    names = {parameter_of(item): item.name for item in properties}

    def spelt(match: re.Match[str]) -> str:
        name, value = names.get(match["bare"] or match["name"]), match["value"]
        if not name:
            return match[0]
        return f"{name} = {value.strip(_QUOTES).replace(', ', ',')}" if value else name

    text = _KEYWORD.sub(spelt, str(message))
    return _READER.sub(lambda match: _READING_COMMANDS.get(match[0], "From a table"), text)
