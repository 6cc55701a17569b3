"""Notes which files the code reads, lists, imports and writes, and what they hold at that moment."""
from __future__ import annotations

import os
import sys

from jlit_stamps import identity, stamp

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

WRITING = os.O_WRONLY | os.O_RDWR
# After one of these, something that Python cannot watch may read anything.
BLINDING = ("subprocess.Popen", "os.system", "os.posix_spawn", "os.fork", "os.forkpty", "socket.connect")
# The places of a path, and of the descriptor that it is relative to, among an event's arguments.
CHANGES = {
    "os.remove": [(0, 1)], "os.rmdir": [(0, 1)], "os.mkdir": [(0, 2)], "os.rename": [(0, 2), (1, 3)],
    "os.link": [(1, 3)], "os.symlink": [(1, 2)],
}


class Watched:
    """Stands in for a function that raises no audit event. It is an object, so that no class binds it."""

    def __init__(self, plain: Callable[..., Any], note: Callable[[str, Any, Any], None]) -> None:
        self.__wrapped__, self.note = plain, note
        self.__name__ = self.__qualname__ = plain.__name__
        self.__doc__ = plain.__doc__

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        self.note(self.__name__, arguments[0] if arguments else options.get("path"), options.get("dir_fd"))
        try:
            return self.__wrapped__(*arguments, **options)
        except BaseException as error:
            # A traceback must read as in any other run.
            error.__traceback__ = None
            raise

    def __repr__(self) -> str:
        return repr(self.__wrapped__)

    def __reduce__(self) -> tuple[Any, ...]:
        return getattr, (os, self.__name__)


class Inputs:
    def __init__(self) -> None:
        import _thread
        self.thread = _thread.get_ident
        self.paused: set[int] = set()
        self.facts: dict[tuple[str, str], str] = {}
        self.seen: dict[tuple[str, str], object] = {}
        self.written: dict[str, object] = {}
        self.appended: dict[str, str] = {}
        self.dirty: set[str] = set()
        self.library = os.path.join(os.path.dirname(os.__file__), "")
        self.handlers: dict[str, Callable[[str, tuple[Any, ...]], None]] = {
            "open": self.opened, "os.listdir": self.listed, "os.scandir": self.listed, "import": self.imported,
            "sqlite3.connect": self.updated, "os.truncate": self.updated,
            **dict.fromkeys(CHANGES, self.changed), **dict.fromkeys(BLINDING, self.blinded),
        }

    def install(self) -> None:
        handlers, handle = self.handlers, self.handle

        def hook(event: str, arguments: tuple[Any, ...]) -> None:
            if event in handlers:
                handle(handlers[event], event, arguments)

        sys.addaudithook(hook)
        for name in "stat", "lstat", "access", "readlink":
            plain = getattr(os, name)
            watched = Watched(plain, lambda call, *arguments: handle(self.asked, call, arguments))
            setattr(os, name, watched)
            for able in os.supports_dir_fd, os.supports_fd, os.supports_follow_symlinks, os.supports_effective_ids:
                if plain in able:
                    able.add(watched)
        environment: Any = os.environ
        encode, decode = environment.encodekey, environment.decodekey

        def note_variable(name: str) -> Any:
            key = encode(name)
            self.facts["env", name] = ""
            return key

        def note_listing(key: Any) -> Any:
            if ("env", "*") not in self.facts and not library_is_loading():
                self.facts["env", "*"] = ""
            return decode(key)

        environment.encodekey, environment.decodekey = note_variable, note_listing

    def handle(self, handler: Callable[[str, tuple[Any, ...]], None], event: str, arguments: tuple[Any, ...]) -> None:
        thread = self.thread()
        if thread not in self.paused:
            self.paused.add(thread)
            try:
                handler(event, arguments)
            except (TypeError, ValueError, OSError):
                pass  # The call itself is about to fail on the same argument.
            finally:
                self.paused.discard(thread)

    def locate(self, path: Any, directory: Any = None) -> str:
        """The absolute path; empty for what needs no watching."""
        if isinstance(path, int):
            return ""
        base = os.readlink("/proc/self/fd/%d" % directory) if directory not in (None, -1) else os.getcwd()
        full = os.path.join(base, os.fsdecode(path))
        full = os.path.realpath(full) if ".." in full else os.path.normpath(full)
        standard = full.startswith(self.library) and "-packages" not in full
        return "" if standard or full.startswith(("/proc/", "/sys/", "/dev/fd/", "/dev/std")) else full

    def read(self, kind: str, path: str) -> None:
        if path in self.appended and kind != "stat":
            self.facts.setdefault(("file", path), self.appended.pop(path))
        elif path and "__pycache__" not in path and path not in self.written:
            now = identity(path)
            if self.seen.get((kind, path), self) != now:
                self.seen[kind, path] = now
                # Within one section, only the first look counts: it saw what a fresh run starts from.
                if (kind, path) not in self.facts:
                    self.facts[kind, path] = stamp(kind, path)

    def wrote(self, path: str) -> None:
        if path and "__pycache__" not in path and (not path.startswith("/dev/") or path.startswith("/dev/shm/")):
            self.written[path] = self
            self.dirty.add(path)

    def opened(self, event: str, arguments: tuple[Any, ...]) -> None:
        path, flags = self.locate(arguments[0]), arguments[2]
        directory, name = os.path.split(path)
        if directory.endswith("/__pycache__"):
            path = os.path.join(os.path.dirname(directory), name.partition(".")[0] + ".py") * (not flags & WRITING)
        if flags & os.O_APPEND and flags & os.O_WRONLY:
            # What a log held before matters only to code that reads it.
            if path and path not in self.written:
                self.appended[path] = stamp("file", path)
        elif flags & os.O_TRUNC:
            self.appended.pop(path, None)
        elif not (flags & os.O_EXCL and called_from("tempfile")):
            self.read("file", path)
        if flags & (WRITING | os.O_CREAT):
            self.wrote(path)

    def listed(self, event: str, arguments: tuple[Any, ...]) -> None:
        target = arguments[0]
        path = self.locate(".", target) if isinstance(target, int) else self.locate(target or ".")
        # A library that looks for plugins lists the working directory too, and minds only the modules.
        searching = path == os.getcwd() and library_is_loading()
        if not searching and not called_from("importlib._bootstrap_external", "_frozen_importlib_external"):
            # What is in a directory that the code has made follows from the code.
            if path not in self.written:
                self.read("list", path)
            # An entry's own stat() raises no event.
            for name in os.listdir(path) if event == "os.scandir" and path and self.asked_by_user() else ():
                self.read("times", os.path.join(path, name))
        elif "-packages/" not in path:
            self.read("modules", path)

    def imported(self, event: str, arguments: tuple[Any, ...]) -> None:
        # Only an extension module comes with its file. An installed one changes with its package.
        if arguments[1] and "-packages/" not in arguments[1]:
            self.read("file", self.locate(arguments[1]))

    def asked(self, event: str, arguments: tuple[Any, ...]) -> None:
        self.read("stat", self.locate(*arguments))
        if event.endswith("stat") and self.asked_by_user():
            self.read("times", self.locate(*arguments))

    def asked_by_user(self) -> bool:
        """A library mostly asks whether a file exists. The user's code may want its time or its mode."""
        frame = caller()
        while frame is not None and frame.f_code.co_name in ("stat", "lstat"):
            frame = frame.f_back
        if frame is None or frame.f_code.co_name in ("getmtime", "getctime", "getatime"):
            return True
        file = frame.f_code.co_filename
        return not file.startswith((self.library, "<frozen", "<jlit")) and "-packages/" not in file

    def updated(self, event: str, arguments: tuple[Any, ...]) -> None:
        name = os.fsdecode(arguments[0])
        if name not in ("", ":memory:"):
            path = self.locate(name[5:].partition("?")[0] if name.startswith("file:") else name)
            for part in (path, path + "-wal") if path and event == "sqlite3.connect" else (path,):
                self.read("file", part)
                self.wrote(part)

    def changed(self, event: str, arguments: tuple[Any, ...]) -> None:
        for index, (place, base) in enumerate(CHANGES[event]):
            path = self.locate(arguments[place], arguments[base] if base < len(arguments) else None)
            if event == "os.mkdir" and os.path.isdir(path):
                self.read("stat", path)
                continue
            if index == 0 and not called_from("tempfile"):
                self.read("file", path)
            self.wrote(path)

    def blinded(self, event: str, arguments: tuple[Any, ...]) -> None:
        if not library_is_loading():
            self.facts["unseen", ""] = ""

    def report(self) -> list[str]:
        """Kind, path and stamp of each fact that has come up since the last report."""
        try:
            self.read("stat", os.getcwd())
        except OSError:
            return ["unseen", "", ""]  # The directory is gone, so no checkpoint is taken either.
        for entry in sys.path:
            if isinstance(entry, str):
                self.read("modules", self.locate(entry or "."))
        for path, before in list(self.written.items()):
            # A file that is still open changes with no event.
            now = identity(path)
            if now != before:
                self.written[path] = now
                fresh = stamp("wrote", path)
                if path in self.dirty or self.seen.get(("wrote", path)) != fresh:
                    self.facts["wrote", path] = fresh
                self.seen["wrote", path] = fresh
        self.dirty.clear()
        facts, self.facts = self.facts, {}
        return [field for (kind, path), text in facts.items() for field in (kind, path, text)]


def caller() -> Any:
    """The nearest frame outside this module."""
    frame: Any = sys._getframe()
    while frame is not None and frame.f_globals is globals():
        frame = frame.f_back
    return frame


def called_from(*modules: str) -> bool:
    frame = caller()
    return frame is not None and frame.f_globals.get("__name__") in modules


def library_is_loading() -> bool:
    """An installed library then asks such things as `uname -p`, which are no input of the document."""
    frame = caller()
    while frame is not None and not (frame.f_code.co_name == "<module>" and "-packages/" in frame.f_code.co_filename):
        frame = frame.f_back
    return frame is not None
