"""Measures jlit against its targets, as ratios within one run. See docs/performance.md.

usage: bench.py JLIT [WORD]    only the rows whose name holds WORD
"""
import json
import os
import re
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path
from typing import Callable

ROUNDS = 5
RELEASE = "7ba3814"
JAVA_25 = sorted(Path("/usr/lib/jvm").glob("*-25-*"))
CHECKOUT = Path(__file__).resolve().parents[3]
JLIT = str(Path(sys.argv[1]).resolve())
ONLY = sys.argv[2] if len(sys.argv) > 2 else ""
BASE_PYTHON = "/usr/bin/python3" if Path("/usr/bin/python3").exists() else sys.executable
SCRATCH = tempfile.mkdtemp(prefix="jlit-bench")
# The real binary in an empty environment: a shim, or packages that load at start, would flatter jlit.
PYTHON = f"{SCRATCH}/python/bin/python3"
UNIT = f"{shlex.quote(PYTHON)} -c pass"


def document(sections: int) -> str:
    prose = "A paragraph of prose, with *some* markup and `code`,\nthat runs over two lines.\n"
    return "".join(f"{prose}\n```python\nx = {n}\nprint(x * 2)\n```\n\n```result\n```\n\n" for n in range(sections))


def shell(command: str) -> str:
    return subprocess.run(command, shell=True, check=True, text=True, stdout=subprocess.PIPE).stdout


def medians(commands: list[str], runs: int, warmup: int) -> list[float]:
    """Seconds. The commands take turns, so that a slow spell of the machine hits them all."""
    times: list[list[float]] = [[] for _ in commands]
    for _ in range(ROUNDS):
        options = ["--style=none", f"--runs={runs}", f"--warmup={warmup}", "--export-json=times.json"]
        subprocess.run(["hyperfine", *options, *commands], check=True, capture_output=True)
        for found, result in zip(times, json.loads(Path("times.json").read_text())["results"]):
            found += result["times"]
    return [statistics.median(found) for found in times]


def report(name: str, value: float, target: float, unit: str, detail: str = "", most: bool = True) -> None:
    met = value <= target if most else value >= target
    print(f"{name:52} {value:7.2f} {unit:2}  target {target:<4} {'met' if met else 'MISSED':6}  {detail}", flush=True)


def in_units(name: str, command: str, expected: str, target: float, runs: int) -> None:
    if ONLY in name:
        assert expected in shell(command), f"{command} does not print {expected!r}"
        unit, taken = medians([UNIT, command], runs, warmup=runs // 5)
        report(name, taken / unit, target, "U", f"{taken * 1000:.1f} ms, U = {unit * 1000:.1f} ms")


def row(name: str, measure: Callable[[str], None]) -> None:
    if ONLY in name:
        measure(name)


def host_pid() -> int:
    return int(shell("echo 'import os; os.getppid()' | jlit eval-code"))


def end_host() -> None:
    pid = host_pid()
    shell("jlit stop")
    os.kill(pid, 15)
    while subprocess.run(["ps", "-p", str(pid)], capture_output=True).returncode == 0:
        time.sleep(0.05)


def megabytes(pid: int, field: str) -> float:
    found = re.search(field + r":\s+(\d+) kB", Path(f"/proc/{pid}/status").read_text())
    assert found
    return int(found[1]) * 1024 / 1e6


def host_at_rest(name: str) -> None:
    end_host()
    shell("for i in $(seq 100); do jlit eval-sections 10 <20.md; done")
    report(name, megabytes(host_pid(), "VmRSS"), 80, "MB", "after 100 calls")


def flood(name: str) -> None:
    end_host()
    Path("flood.md").write_text("```sh\nyes 'a line of output' | head -c 1000000000\n```\n```result\n```\n")
    start = time.monotonic()
    assert "bytes of output cut" in shell("jlit <flood.md")
    report(name, megabytes(host_pid(), "VmHWM"), 200, "MB", f"peak; {time.monotonic() - start:.1f} s")


def parts(name: str) -> None:
    """What cannot overlap: no section may run before the whole document is known to be sound."""
    Path("alone.py").write_text("for n in range(10000): exec(f'x = {n}\\nprint(x * 2)')")
    unit, parse, run = medians([UNIT, "jlit --foreground parse-print <10000.md", f"{PYTHON} -u alone.py"], 3, 0)
    print(f"{name:52} parsing alone {parse / unit:.1f} U, Python's exec alone {run / unit:.1f} U", flush=True)


def against_release(name: str) -> None:
    """Both are installed anew for each Java, since an archive of classes holds for only one."""
    checkout = shlex.quote(str(CHECKOUT))
    shell(f"mkdir release && git -C {checkout} archive {RELEASE} | tar -xC release")
    javas = [("", "the default Java", 10000)] + [(str(home), "Java 25", 1) for home in JAVA_25[:1]]
    for home, java, count in javas:
        variable = f"JAVA_HOME={home} " if home else ""
        shell(f"{variable}make -s -C release install PREFIX=$PWD/old{count} 2>&1")
        shell(f"{variable}sh {checkout}/src/main/sh/install {Path(JLIT).parents[1]} $PWD/new{count}")
        old, new = medians([f"{variable}{copy}{count}/bin/jlit --foreground <{count}.md" for copy in ("old", "new")],
                           3 if count > 1 else 8, 1)
        report(f"{name}: {count:,} on {java}", new / old, 0.7, "x", f"{new * 1000:.0f} ms, {old * 1000:.0f} ms")


def editor(name: str, command: str) -> None:
    """Timed inside the editor, whose own start is not part of it. Each call changes the result."""
    Path("bench.vim").write_text(f"""
        let &runtimepath .= ',{Path(JLIT).parent.parent}/share/jlit/vim'
        runtime! plugin/jlit*.vim
        edit 1000.md
        call cursor(5495, 1)
        call setline(5495, 'print(__import__("time").time())')
        let times = []
        for i in range(40)
          let start = reltime()
          LEval
          call add(times, string(reltimefloat(reltime(start))))
        endfor
        call writefile([getline(5499)] + times, 'times.txt')
        quitall!""")
    shell(f"{command} -S bench.vim </dev/null")
    result, *times = Path("times.txt").read_text().split()
    assert float(result) > 0
    taken, (unit,) = statistics.median(map(float, times)), medians([UNIT], 10, 2)
    report(name, taken / unit, 3, "U", f"{taken * 1000:.1f} ms, U = {unit * 1000:.1f} ms")


def signs(name: str, command: str) -> None:
    """The time for which the editor itself is busy. Each edit moves every section, so each answer is new."""
    Path("signs.vim").write_text(f"""
        let &runtimepath .= ',{Path(JLIT).parent.parent}/share/jlit/vim'
        runtime! plugin/jlit*.vim
        edit 1000.md
        LEval all
        call cursor(5495, 1)
        while empty(jlit#states#status()) | sleep 10m | endwhile
        profile start profile.txt
        profile func *_ask
        profile func *_answered
        let times = []
        for i in range(10)
          for key in range(20)
            call append(0, '')
            let start = reltime()
            doautocmd <nomodeline> TextChangedI
            doautocmd <nomodeline> CursorMovedI
            call add(times, printf('%f', reltimefloat(reltime(start))))
          endfor
          sleep 600m
        endfor
        call writefile(times, 'times.txt')
        quitall!""")
    shell(f"{command} -S signs.vim </dev/null")
    key = statistics.median(map(float, Path("times.txt").read_text().split()))
    halves = re.findall(r"Called (\d+) times\nTotal time: +(\S+)", Path("profile.txt").read_text())
    assert len(halves) == 2
    report(f"{name}: a keystroke", key * 1000, 1, "ms")
    report(f"{name}: a refresh", sum(float(total) / int(calls) for calls, total in halves) * 1000, 16, "ms")


def diagnostics(name: str) -> None:
    """From a change to its diagnostics. Each edit makes one section differ from what ran, or the same again."""
    shell("JLIT_FILE=$PWD/1000.md jlit <1000.md")
    server = subprocess.Popen(["jlit", "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    assert server.stdin and server.stdout

    def exchange(answer: str, **message: object) -> dict:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        server.stdin.flush()
        while True:
            length = int(server.stdout.readline().split()[1])
            reply = json.loads(server.stdout.read(length + 2))
            if answer in reply.get("params", reply):
                return reply

    page = {"uri": Path("1000.md").resolve().as_uri(), "version": 1}
    exchange("result", id=1, method="initialize", params={"capabilities": {}})
    opened = {**page, "languageId": "markdown", "text": document(1000)}
    exchange("diagnostics", method="textDocument/didOpen", params={"textDocument": opened})
    times = []
    for number in range(60):
        place = {"start": {"line": 5493, "character": 0}, "end": {"line": 5493, "character": 1}}
        change = {"textDocument": {**page, "version": number + 2},
                  "contentChanges": [{"range": place, "text": "yx"[number % 2]}]}
        start = time.monotonic()
        reply = exchange("diagnostics", method="textDocument/didChange", params=change)
        times.append(time.monotonic() - start)
        assert len(reply["params"]["diagnostics"]) == 1 - number % 2, reply
    server.stdin.close()
    server.wait()
    shell("jlit stop")
    taken, (unit,) = statistics.median(times), medians([UNIT], 10, 2)
    report(name, taken / unit, 2, "U", f"{taken * 1000:.1f} ms, U = {unit * 1000:.1f} ms")


def preview(name: str) -> None:
    """From a save to the page with its result. Waiting for the file to stand still is most of it."""
    page = Path("shown.md")
    page.write_text(document(100))
    command = ["jlit", "preview", "--no-open", "--follow-cursor", str(page)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        assert server.stdout
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        events = direct.open(server.stdout.readline().decode().strip() + "events", timeout=60)
        times = []
        for number in range(1000, 1012):
            start = time.monotonic()
            page.write_text(document(100).replace("x = 99", f"x = {number}"))
            next(line for line in events if f"<code>{number * 2}".encode() in line)
            times.append(time.monotonic() - start)
    print(f"{name:52} {statistics.median(times[2:]) * 1000:.0f} ms", flush=True)


def jobs(name: str) -> None:
    Path("pages").mkdir()
    for number in range(40):
        section = "```python\nsum(n * n for n in range(100000))\n```\n```result\n```\n"
        Path(f"pages/{number}.md").write_text(section * 20)
    shell("jlit update pages 2>/dev/null")
    one, two = medians(["jlit check -j1 pages", "jlit check -j2 pages"], 1, 0)
    report(name, one / two, 1.6, "x", f"{one:.1f} s, {two:.1f} s", most=False)


def transcript(name: str, marker: str, prompt: str, command: str) -> None:
    """Both files are true, and hold the same code and no prose."""
    commands = [(command.format(n), 2 * n) for n in range(1000)]
    lines = "".join(f"{prompt} {code}\n{output}\n" for code, output in commands)
    Path("typed.md").write_text(f"```{marker}\n{lines}```\n")
    sections = (f"```{marker}\n{code}\n```\n```result\n{output}\n```\n" for code, output in commands)
    Path("small.md").write_text("".join(sections))
    check = "jlit check --transcripts=python,sh "
    assert "typed.md" in shell(check + "--dry-run typed.md")
    typed, small = medians([check + "typed.md", check + "small.md"], 3, 0)
    report(name, typed / small, 1, "x", f"{typed:.2f} s, {small:.2f} s")


def analysis(sections: int, seconds: float, last: str = "") -> str:
    """Each section works with pandas until its time is up, and prints what does not depend on that."""
    work = f"end = time.process_time() + {seconds}\nwhile time.process_time() < end: table.describe()\n"
    start = "import time, pandas\ntable = pandas.read_csv('table.csv')\n"
    codes = [f"{start * (n == 0)}{work}print(table.a.sum() + {n})" for n in range(sections)]
    codes[-1] += last
    return "".join(f"Prose.\n\n```python\n{code}\n```\n```result\n```\n\n" for code in codes)


def seconds_of(command: str, expected: str = "") -> float:
    start = time.monotonic()
    said = shell(command + " 2>&1")
    assert expected in said, said
    return time.monotonic() - start


def incremental(name: str) -> None:
    update = f"jlit update --python-interpreter={BASE_PYTHON} analysis.md"
    page = Path("analysis.md")
    plain, first = [], []
    for _ in range(2):
        shell("jlit stop; jlit start sh")
        page.write_text(analysis(30, 0.2))
        plain.append(seconds_of(update))
        page.write_text(analysis(30, 0.2))
        first.append(seconds_of(update + " --incremental", "ran 30 of 30"))
    edits = []
    for number in range(5):
        page.write_text(analysis(30, 0.2, f"; {number}"))
        edits.append(seconds_of(update + " --incremental", "ran 1 of 30"))
    whole, edit = statistics.median(plain), statistics.median(edits)
    report(f"{name}: the last section edited", whole / edit, 20, "x", f"{whole:.2f} s, {edit:.2f} s", most=False)
    report(f"{name}: the first run", statistics.median(first) / whole, 1.15, "x")
    # A call that ran any section would fail, and so end the benchmark.
    prose = f"echo >>analysis.md; {update} --incremental 2>said; read -r said <said; echo $said; "
    prose += '[ "$said" = "analysis.md: ran 0 of 30 sections" ]'
    in_units(f"{name}: only prose edited", prose, "ran 0 of 30", 3, 5)


def proportional_size(pid: int) -> int:
    return int(Path(f"/proc/{pid}/smaps_rollup").read_text().partition("Pss:")[2].split()[0])


def checkpoint_memory(name: str) -> None:
    first = "import numpy\ndata = numpy.ones(500_000_000 // 8)\n"
    Path("big.md").write_text(analysis(30, 0.02).replace("import time", first + "import time", 1))
    sizes = []
    for option in "", "--incremental":
        shell(f"jlit stop; jlit {option} --python-interpreter={BASE_PYTHON} <big.md 2>&1")
        (session,) = json.loads(shell("jlit ps --json"))["sessions"]
        assert bool(session["checkpoints"]) == bool(option)
        children = Path(f"/proc/{session['pid']}/task/{session['pid']}/children").read_text().split()
        sizes.append(sum(proportional_size(int(pid)) for pid in [session["pid"], *children]))
    shell("jlit stop")
    report(name, sizes[1] / sizes[0], 1.3, "x", f"{sizes[0] >> 10} MB, {sizes[1] >> 10} MB")


def cached(name: str) -> None:
    """A hit costs the same however long the sections work, so here they do not."""
    Path("cached").mkdir()
    shutil.copy("table.csv", "cached")
    for number in range(40):
        Path(f"cached/{number}.md").write_text(analysis(30, 0, f"; {number}"))
    options = f"--cache=cache --python-interpreter={BASE_PYTHON} cached 2>&1"
    shell(f"jlit update {options}")
    assert shell(f"jlit check {options}").count("not run") == 40
    in_units(name, f"jlit check {options}", "40 unchanged", 20, 3)


def kernel(name: str) -> None:
    empty = {"cell_type": "code", "metadata": {}, "outputs": [], "execution_count": None}
    cells = [{**empty, "source": f"x = {n}\nprint(x * 2)"} for n in range(100)]
    Path("100.ipynb").write_text(json.dumps({"nbformat": 4, "nbformat_minor": 4, "metadata": {}, "cells": cells}))
    Path("execute.py").write_text(
        "import nbclient, nbformat\n"
        "notebook = nbclient.NotebookClient(nbformat.read('100.ipynb', 4), kernel_name='python3').execute()\n"
        "assert ''.join(part.text for part in notebook.cells[-1].outputs) == '198\\n'\n")
    command = "jlit --foreground --python-interpreter=kernel:python3 <100.md"
    assert "\n198\n" in shell(command)
    Path("cpu.md").write_text(document(100) + "```python\nimport time\ntime.process_time()\n```\n```result\n```\n")
    alone = statistics.median(float(shell(command.replace("100.md", "cpu.md")).split()[-2]) for _ in range(3))
    own, other = medians([command, f"{BASE_PYTHON} execute.py"], 1, 0)
    detail = f"{own:.2f} s, {other:.2f} s; the kernel's own CPU time {alone / other:.2f} x"
    report(name, own / other, 0.6, "x", detail)


SHAPES = [
    ("sections", document(1), 4000),
    ("one Markdown line", "a `b` [c <!--linline 1--><!--lnoinline--> ", 4000),
    ("one LaTeX line", "`\\begin{comment}\\end{comment}{\\verb|{|\\linline{1}{} ", 4000),
    ("unclosed braces", "\\linline{", 10000),
    ("nested lists", "- > - a\n", 20000),
]


def scaling(name: str, piece: str, count: int) -> None:
    """In the running host, where no start-up time hides the growth."""
    Path("small").write_text(piece * count)
    Path("large").write_text(piece * count * 10)
    host_pid()
    small, large = medians([f"jlit parse-print <{size}; [ $? != 1 ]" for size in ("small", "large")], 1, 1)
    report(name, large / small, 12, "x", f"{small * 1000:.0f} ms, {large * 1000:.0f} ms")


def main() -> None:
    for count in 1, 20, 100, 1000, 10000:
        Path(f"{count}.md").write_text(document(count))
    in_units("live session, one of 20 sections", "jlit eval-sections 10 <20.md", "\n18\n", 0.8, 40)
    in_units("live session, eval-code -e 1+1", "jlit eval-code -e 1+1", "2\n", 0.8, 40)
    in_units("live session, one of 1,000 sections", "jlit eval-sections 500 <1000.md", "\n998\n", 2, 20)
    for count, target, runs in (1, 10, 8), (100, 12, 8), (10000, 40, 3):
        command = f"jlit --foreground eval-sections <{count}.md"
        in_units(f"--foreground, {count:,} section{'s' * (count > 1)}", command, f"\n{2 * count - 2}\n", target, runs)
    row("--foreground, parts of 10,000 sections", parts)
    row("sections against the release", against_release)
    row("Vim, :LEval in 1,000 sections", lambda name: editor(name, "vim -Nu NONE -i NONE -es"))
    row("Neovim, :LEval in 1,000 sections", lambda name: editor(name, "nvim -u NONE -i NONE --headless"))
    row("Vim, signs in 1,000 sections", lambda name: signs(name, "vim -Nu NONE -i NONE -es"))
    row("Neovim, signs in 1,000 sections", lambda name: signs(name, "nvim -u NONE -i NONE --headless"))
    row("lsp, diagnostics of an edit in 1,000 sections", diagnostics)
    row("preview, a save of 100 sections", preview)
    row("check of 40 files, two jobs against one", jobs)
    row("1,000 Python commands against sections", lambda name: transcript(name, "python", ">>>", "print({} * 2)"))
    row("1,000 shell commands against sections", lambda name: transcript(name, "sh", "$", "echo $(({} * 2))"))
    Path("table.csv").write_text("a,b\n" + "".join(f"{n},{n * n}\n" for n in range(1000)))
    row("incremental", incremental)
    row("incremental: checkpoints over 500 MB", checkpoint_memory)
    row("incremental: check --cache of 40 files", cached)
    row("100 sections on ipykernel, against nbclient", kernel)
    for shape, piece, count in SHAPES:
        row(f"ten times the input: {shape}", lambda name: scaling(name, piece, count))
    row("memory of the host at rest, one session", host_at_rest)
    row("memory of the JVM while a section prints 1 GB", flood)


if __name__ == "__main__":
    os.chdir(SCRATCH)
    shell(f"{BASE_PYTHON} -m venv --without-pip python")
    os.environ.update(JLIT_RUNTIME_DIR=f"{SCRATCH}/run", JLIT_PYTHON_INTERPRETER=PYTHON)
    os.environ["PATH"] = f"{Path(JLIT).parent}:{os.environ['PATH']}"
    try:
        main()
    finally:
        end_host()
        shutil.rmtree(SCRATCH)
