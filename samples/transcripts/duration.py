"""Reads durations such as 1h30m."""
import re
import sys

UNITS = {"h": 3600, "m": 60, "s": 1}


def seconds(text: str) -> int:
    if not re.fullmatch(r"(\d+[hms])+", text):
        raise ValueError(f"not a duration: {text!r}")
    return sum(int(count) * UNITS[unit] for count, unit in re.findall(r"(\d+)(.)", text))


if __name__ == "__main__":
    try:
        print(seconds(sys.argv[1]))
    except ValueError as error:
        sys.exit(str(error))
