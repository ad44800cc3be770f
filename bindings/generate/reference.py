"""The API reference, in Markdown."""

import re

from .layout import comment_lines, list_lines
from .model import NOTICE, Api, Enumeration, Function, Header


def prose(comment: str) -> str:
    """Sets the API's names as code, and keeps Markdown from reading formulas as mark-up."""
    marked = re.sub(r"`[^`]*`|(\bdln_\w+(?:\(\))?|\bDLN_\w+)", quote_name, comment)
    return re.sub(r"`[^`]*`|([*|])", escape, marked)


def quote_name(match: re.Match[str]) -> str:
    return f"`{match[1]}`" if match[1] else match[0]


def escape(match: re.Match[str]) -> str:
    return f"\\{match[1]}" if match[1] else match[0]


def entry(function: Function, opening: str) -> list[str]:
    parameters = [parameter.declaration for parameter in function.parameters] or ["void"]
    return [
        *("", f"### {function.name}", ""),
        *("```c", *list_lines(opening, parameters, ");"), "```", ""),
        *comment_lines("", prose(function.comment)),
    ]


def table(enumeration: Enumeration) -> list[str]:
    return [
        *("", f"### {enumeration.name}", ""),
        *comment_lines("", prose(enumeration.comment)),
        *("", "| constant | value | meaning |", "|---|---|---|"),
        *(f"| `{c.name}` | {c.value} | {prose(c.comment)} |" for c in enumeration.constants),
    ]


def section(header: Header) -> list[str]:
    lines = ["", f"## {header.name}", "", prose(header.comment)]
    for enumeration in header.enumerations:
        lines += table(enumeration)
    for callback in header.callbacks:
        lines += entry(callback, f"typedef {callback.result} (*{callback.name})(")
    for function in header.functions:
        lines += entry(function, f"{function.result} {function.name}(".replace("* ", "*"))
    return lines


def write(api: Api) -> list[str]:
    handles = ", ".join(f"`{handle}`" for handle in api.handles)
    lines = [f"<!-- {NOTICE} -->", "", "# C API reference", "", prose(api.conventions), ""]
    lines += comment_lines(
        "",
        f"Include `<dln/dln.h>`, which includes the headers below. The opaque handles are "
        f"{handles}. Every enumeration is an `int32_t`.",
    )
    lines += ["", "| header | subject |", "|---|---|"]
    for header in api.headers:
        subject = " ".join(header.comment.split("\n\n")[0].split())
        lines.append(f"| [{header.name}](#{header.name.replace('.', '')}) | {prose(subject)} |")
    return lines + [line for header in api.headers for line in section(header)]
