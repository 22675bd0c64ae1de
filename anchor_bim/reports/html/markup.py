"""Nodes as HTML. Maths is set with CSS: MathML does not wrap, and needs a font that many devices lack."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from html import escape

from markupsafe import Markup

from anchor_bim.reports.document.blocks import Step
from anchor_bim.reports.notation import Node

_TAGS = {
    "frac": '<span class="frac"><span>{}</span><span class="unseen"> / </span><span>{}</span></span>',
    "pow": '<span class="pow">{}<sup>{}</sup></span>',
    "sqrt": '<span class="sqrt"><span class="unseen">√</span>{}</span>',
    "break": "<br>",
    "maths": '<span class="maths">{}</span>',
    "small": "<small>{}</small>",
    "strong": "<b>{}</b>",
    "code": "<code>{}</code>",
    "status": '<span class="status {}">{}</span>',
}
_SPACED = {" ": " ", ";": "; "}


def inline(node: Node) -> Markup:
    return Markup(_html(node))


def table_rows(rows: Iterable[Sequence[Node]], numeric: Sequence[int] = (), tag: str = "td") -> Markup:
    """Here and not in the template, where a large model's million cells take several times as long."""
    starts = f"<{tag}>", f'<{tag} class="number">'
    lines = (
        "".join([f"{starts[column in numeric]}{_html(cell)}</{tag}>" for column, cell in enumerate(row)])
        for row in rows
    )
    return Markup("".join([f"<tr>{line}</tr>" for line in lines]))


def step_rows(steps: Iterable[Step]) -> Markup:
    return table_rows(
        (meaning, ("row", ("maths", working), " ", ("small", reason)), clause)
        for meaning, working, reason, clause in steps
    )


@lru_cache(maxsize=16_384)
def _html(node: Node) -> str:
    if isinstance(node, str):
        return escape(node)
    kind, *parts = node
    inner = [_html(part) for part in parts]
    if kind == "row":
        return "".join(inner)
    if kind == "part":
        return f' <span class="part">{"".join(inner)}</span>'
    if kind == "op":
        return _SPACED.get(parts[0], f" {inner[0]}\N{NO-BREAK SPACE}")
    if kind == "var":
        return f"<var>{inner[0]}<sub>{inner[1]}</sub></var>" if inner[1] else f"<var>{inner[0]}</var>"
    if kind == "paren":
        return f'<span class="paren">{inner[0]}</span>' if 'class="frac"' in inner[0] else f"({inner[0]})"
    return _TAGS[kind].format(*inner)
