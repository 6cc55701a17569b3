"""Lets tracebacks and inspect find the text of sections."""
from __future__ import annotations

from jlit_hooks import after_import

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Sources:
    def __init__(self) -> None:
        self.filenames: dict[str, str] = {}
        self.cache: dict[str, Any] | None = None
        after_import("linecache", self.attach)

    def attach(self, linecache: Any) -> None:
        self.cache = linecache.cache
        for code in list(self.filenames):
            self.add(code)

    def add(self, code: str) -> str:
        # Each text needs a file name of its own for its source to be found later. The number is
        # an escape sequence, which jlit takes out of all output, so that "<section>" is shown.
        filename = self.filenames.setdefault(code, "<section\x1b[%dm>" % len(self.filenames))
        if self.cache is not None:
            lines = [line + "\n" for line in code.rstrip("\n").split("\n")]
            self.cache[filename] = (len(code), None, lines, filename)
        return filename
