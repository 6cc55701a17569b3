"""Compiles a section and runs it in __main__."""
from __future__ import annotations

import builtins
import os
import sys

import _ast as ast  # The ast module is slow to import, and adds nothing that is needed here.

from jlit_sources import Sources

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from jlit_ipython import Ipython

FLAGS = getattr(ast, "PyCF_ALLOW_TOP_LEVEL_AWAIT")
COROUTINE = 0x80


class standard_library:
    """While it lasts, a file in the working directory cannot hide a module that jlit needs."""

    def __enter__(self) -> None:
        self.index = sys.path.index("") if "" in sys.path else -1
        if self.index >= 0:
            del sys.path[self.index]

    def __exit__(self, *error: object) -> None:
        if self.index >= 0:
            sys.path.insert(self.index, "")


def displays() -> Any:
    with standard_library():
        import jlit_display
    return jlit_display


class Runner:
    def __init__(self, may_load_ipython: bool) -> None:
        self.may_load_ipython = may_load_ipython
        self.ipython: Ipython | None = None
        self.sources = Sources()
        self.filename = ""
        self.loop: Any = None

    def answer(self, kind: str, code: str) -> str | None:
        namespace = sys.modules["__main__"].__dict__
        if kind not in ("SECTION", "UNSEEN", "ECHO_ALL", "VALUE"):
            with standard_library():
                import jlit_queries
            return jlit_queries.answer(kind, code, namespace)
        self.prepare(code, namespace)
        if kind == "VALUE":
            return str(self.execute(compile("(%s\n)" % code, self.filename, "eval", FLAGS, True), namespace))
        steps = (kind != "ECHO_ALL" and self.compile_by_last_line(code)) or self.compile(code, kind == "ECHO_ALL")
        try:
            if self.ipython is None:
                return self.run(steps, namespace)
            with self.ipython.cell(code):
                return self.run(steps, namespace)
        finally:
            if kind == "SECTION" and "matplotlib.pyplot" in sys.modules:
                displays().show_figures(unsaved_only=True)

    def prepare(self, code: str, namespace: dict[str, Any]) -> None:
        self.filename = self.sources.add(code)
        # A warning is shown each time, or a second evaluation would give another result.
        namespace.pop("__warningregistry__", None)
        if "import" not in code:
            return
        try:
            # The section before may have written a module within the same tick of the clock.
            finder: Any = sys.path_importer_cache.get(os.getcwd())
            if finder is not None:
                finder.invalidate_caches()
        except OSError:
            pass

    def compile_by_last_line(self, code: str) -> list[Any]:
        """The common case without a syntax tree, which would take half as long again; else empty."""
        head, newline, last = code.rstrip().rpartition("\n")
        if last[:1].isspace() or " = " in last or head.endswith("\\"):
            return []
        try:
            value = compile("\n" * (head + newline).count("\n") + last, self.filename, "eval", FLAGS, True)
            return [compile(head, self.filename, "exec", FLAGS, True), value] if head else [value]
        except SyntaxError:
            return []

    def compile(self, code: str, echo_all: bool) -> list[Any]:
        """Code objects to run in turn. One that is an expression has its value shown."""
        statements = self.parse(code).body
        silent_end = code.rstrip().endswith(";")
        steps, start = [], 0
        for index, statement in enumerate(statements):
            last = index == len(statements) - 1
            if isinstance(statement, ast.Expr) and (echo_all or last) and not (last and silent_end):
                if start < index:
                    steps.append(self.compile_tree(ast.Module(statements[start:index], []), "exec"))
                steps.append(self.compile_tree(ast.Expression(statement.value), "eval"))
                start = index + 1
        if start < len(statements):
            steps.append(self.compile_tree(ast.Module(statements[start:], []), "exec"))
        return steps

    def compile_tree(self, source: Any, mode: str, flags: int = 0) -> Any:
        return compile(source, self.filename, mode, FLAGS | flags, True)

    def parse(self, code: str) -> Any:
        try:
            return self.compile_tree(code, "exec", ast.PyCF_ONLY_AST)
        except SyntaxError as error:
            failure = error
        if self.ipython is None and self.may_load_ipython:
            with standard_library():
                import jlit_ipython
                self.ipython = jlit_ipython.Ipython.load_for(code, failure)
        if self.ipython is None:
            raise failure
        return self.compile_tree(self.ipython.transform(code), "exec", ast.PyCF_ONLY_AST)

    def run(self, steps: list[Any], namespace: dict[str, Any]) -> str | None:
        shown = None
        for step in steps:
            value = self.execute(step, namespace)
            if value is not None:
                setattr(builtins, "_", value)
                shown = repr(value) if self.ipython is None else self.ipython.describe(value)
                if type(value) in (int, float, str, bool, dict):
                    print(shown)
                else:
                    displays().show(value, shown)
        return shown

    def execute(self, step: Any, namespace: dict[str, Any]) -> Any:
        value = eval(step, namespace)
        if not step.co_flags & COROUTINE:
            return value
        if self.loop is None:
            with standard_library():
                import asyncio
            self.loop = asyncio.new_event_loop()
        task = self.loop.create_task(value)
        try:
            return self.loop.run_until_complete(task)
        finally:
            task.cancel()
