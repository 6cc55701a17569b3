"""For :LFilter. The code gets line and number; what it returns is the new line, and None drops it."""
import re  # noqa: F401
import sys


def change(line: str, number: int) -> object:
    pass  # USER_CODE
    return line


for number, line in enumerate(sys.stdin.buffer, 1):
    changed = change(line.decode(errors="surrogateescape").rstrip("\n"), number)
    if changed is not None:
        sys.stdout.buffer.write(f"{changed}\n".encode(errors="surrogateescape"))
