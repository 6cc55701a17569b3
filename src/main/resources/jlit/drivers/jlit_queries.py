"""Answers questions about the live namespace."""
from __future__ import annotations

import builtins
import keyword
import re
from typing import Any


def complete(text: str, namespace: dict[str, Any]) -> list[str]:
    """The names that the dotted name at the end of the text could become."""
    word = re.split(r"[^\w.]", text)[-1]
    owner, dot, start = word.rpartition(".")
    try:
        names = dir(eval(owner, namespace)) if dot else [*namespace, *dir(builtins), *keyword.kwlist]
    except Exception:
        return []
    shown = (name for name in names if name.startswith(start) and (start or not name.startswith("_")))
    return sorted({owner + dot + name for name in shown})
