"""For :LFilter. The code gets text, without its last line end; what it returns is the new text."""
import re  # noqa: F401
import sys


def change(text: str) -> object:
    pass  # USER_CODE
    return text


changed = change(sys.stdin.buffer.read().decode(errors="surrogateescape")[:-1])
if changed is None:
    sys.exit("the code returned None")
sys.stdout.buffer.write(f"{changed}\n".encode(errors="surrogateescape"))
