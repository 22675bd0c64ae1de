"""Nodes as HTML. Maths is set with CSS: MathML does not wrap, and needs a font that many devices lack."""

from __future__ import annotations

from functools import lru_cache
from html import escape

from markupsafe import Markup

from anchor_bim.reports.notation import Node

_TAGS = {
    "frac": '<span class="frac"><span>{}</span><span class="unseen"> / </span><span>{}</span></span>',
    "pow": '<span class="pow">{}<sup>{}</sup></span>',
    "sqrt": '<span class="sqrt"><span class="unseen">√</span>{}</span>',
    "break": "<br>",
    "strong": "<b>{}</b>",
    "code": "<code>{}</code>",
    "status": '<span class="status {}">{}</span>',
}
_SPACED = {" ": " ", ";": "; "}


def inline(node: Node) -> Markup:
    return Markup(_html(node))


@lru_cache(maxsize=16_384)
def _html(node: Node) -> str:
    if isinstance(node, str):
        return escape(node)
    kind, *parts = node
    inner = [_html(part) for part in parts]
    if kind == "row":
        return "".join(inner)
    if kind == "op":
        return _SPACED.get(parts[0], f" {inner[0]}\N{NO-BREAK SPACE}")
    if kind == "var":
        return f"<var>{inner[0]}<sub>{inner[1]}</sub></var>" if inner[1] else f"<var>{inner[0]}</var>"
    if kind == "paren":
        return f'<span class="paren">{inner[0]}</span>' if 'class="frac"' in inner[0] else f"({inner[0]})"
    return _TAGS[kind].format(*inner)
