"""Checks the syntax of Vim scripts with vimlparser, which npm has only inside a language server.

usage: vim.py DIRECTORY... -- SERVER_COMMAND...
"""
import json
import signal
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import IO, Any

SECONDS = 300
BROKEN = "function! Broken() abort\n  if 1\nendfunction\n"


def send(stream: IO[bytes], **message: Any) -> None:
    body = json.dumps({"jsonrpc": "2.0", **message}).encode()
    stream.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    stream.flush()


def receive(stream: IO[bytes]) -> Any:
    header = stream.readline()
    if not header:
        sys.exit("The Vim language server ended before it had answered.")
    stream.readline()
    return json.loads(stream.read(int(header.split(b":")[1])))


def diagnose(command: list[str], texts: list[str]) -> list[Any]:
    """Returns the diagnostics of each text."""
    # The server indexes the project around each file, so the texts get names in an empty one.
    with tempfile.TemporaryDirectory() as empty, \
            subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        assert server.stdin and server.stdout
        Path(empty, ".git").mkdir()
        uris = [Path(empty, f"{number}.vim").as_uri() for number in range(len(texts))]
        send(server.stdin, id=1, method="initialize", params={"capabilities": {}})
        while receive(server.stdout).get("id") != 1:
            pass
        for uri, text in zip(uris, texts):
            document = {"uri": uri, "languageId": "vim", "version": 1, "text": text}
            send(server.stdin, method="textDocument/didOpen", params={"textDocument": document})
        found: dict[str, Any] = {}
        while len(found) < len(uris):
            message = receive(server.stdout)
            if message.get("method") == "textDocument/publishDiagnostics":
                found[message["params"]["uri"]] = message["params"]["diagnostics"]
        send(server.stdin, method="exit")
    return [found[uri] for uri in uris]


def main() -> int:
    signal.alarm(SECONDS)
    split = sys.argv.index("--")
    files = sorted(file for directory in sys.argv[1:split] for file in Path(directory).rglob("*.vim"))
    if not files:
        sys.exit("There is no Vim script to check.")
    broken, *results = diagnose(sys.argv[split + 1:], [BROKEN] + [file.read_text("utf-8") for file in files])
    if not broken:
        sys.exit("The Vim language server accepted a broken script, so its silence would prove nothing.")
    for file, diagnostics in zip(files, results):
        for diagnostic in diagnostics:
            print(f"{file}:{diagnostic['range']['start']['line'] + 1}: {diagnostic['message']}")
    return int(any(results))


if __name__ == "__main__":
    sys.exit(main())
