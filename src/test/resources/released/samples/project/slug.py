"""Turns a title into a name for a file or an address."""
import re
import sys


def slug(title: str) -> str:
    return "-".join(re.findall(r"\w+", title.lower()))


if __name__ == "__main__":
    print(slug(" ".join(sys.argv[1:])))
