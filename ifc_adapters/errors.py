"""The one error that this package raises for a file that cannot be used."""

from __future__ import annotations


class ModelError(ValueError):
    """Keeps its template apart from its values, so that the product can translate it."""

    def __init__(self, template: str, /, **values: str | int) -> None:
        super().__init__(template.format(**values))
        self.template, self.values = template, values
