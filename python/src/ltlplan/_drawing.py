"""Pictures and reports, which show by themselves in Jupyter."""

from __future__ import annotations

from ._calls import FilePath, Kept, call
from ._errors import InputError


class Drawn:
    """What has a picture."""

    _kept: Kept

    def to_svg(self) -> str:
        """The picture, as the text of an SVG file."""
        return str(call("picture", "drawing", of=self._kept))

    def save_picture(self, path: FilePath) -> None:
        """Writes the picture as an .svg or .html file."""
        call("picture", "drawing", of=self._kept, path=path)

    def _repr_svg_(self) -> str | None:
        try:
            return self.to_svg()
        except InputError:
            return None  # It is too large to draw, so Jupyter shows it as text.


class Report:
    """A page that plays a plan or plots a trace. It needs no other file, and shows by itself in Jupyter."""

    def __init__(self, kept: Kept) -> None:
        self._kept = kept

    def save(self, path: FilePath) -> None:
        """Writes the page, as the command's --report does."""
        call("report", "drawing", of=self._kept, path=path)

    def _repr_html_(self) -> str:
        return str(call("report", "drawing", of=self._kept))


class Reported:
    """What has a report."""

    _kept: Kept

    def report(self) -> Report:
        """The page that the command's --report writes."""
        return Report(self._kept)
