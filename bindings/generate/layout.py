"""Line breaking for generated text."""

import textwrap
from collections.abc import Sequence

WIDTH = 100


def comment_lines(prefix: str, text: str) -> list[str]:
    """A comment as lines that each begin with `prefix`."""
    return textwrap.wrap(
        text, WIDTH, initial_indent=prefix, subsequent_indent=prefix, break_on_hyphens=False
    )


def list_lines(opening: str, items: Sequence[str], closing: str, mark: str = "") -> list[str]:
    """Items between commas, aligned after `opening`. Broken lines end with `mark`."""
    if not items:
        return [opening + closing]
    pieces = [f"{item}," for item in items[:-1]] + [items[-1] + closing]
    lines = [opening + pieces[0]]
    for piece in pieces[1:]:
        if len(lines[-1]) + 1 + len(piece) + len(mark) <= WIDTH:
            lines[-1] += " " + piece
        else:
            lines[-1] += mark
            lines.append(" " * len(opening) + piece)
    return lines
