"""Lets tracebacks and inspect find the text of sections."""
from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Sources:
    """Fills linecache. That is slow to import, so this is also a hook that waits until it is."""

    def __init__(self) -> None:
        self.filenames: dict[str, str] = {}
        self.loader: Any = None
        sys.meta_path.insert(0, self)

    def add(self, code: str) -> str:
        # Each text needs a file name of its own for its source to be found later. The number is
        # an escape sequence, which jlit takes out of all output, so that "<section>" is shown.
        filename = self.filenames.setdefault(code, "<section\x1b[%dm>" % len(self.filenames))
        if "linecache" in sys.modules:
            self.publish(sys.modules["linecache"], code, filename)
        return filename

    @staticmethod
    def publish(linecache: Any, code: str, filename: str) -> None:
        lines = [line + "\n" for line in code.rstrip("\n").split("\n")]
        linecache.cache[filename] = (len(code), None, lines, filename)

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> Any:
        if name != "linecache":
            return None
        others = (finder.find_spec(name, path) for finder in sys.meta_path if finder is not self)
        spec: Any = next(filter(None, others))
        self.loader, spec.loader = spec.loader, self
        return spec

    def create_module(self, spec: Any) -> None:
        return None

    def exec_module(self, module: Any) -> None:
        module.__loader__ = module.__spec__.loader = self.loader
        self.loader.exec_module(module)
        for code, filename in self.filenames.items():
            self.publish(module, code, filename)
