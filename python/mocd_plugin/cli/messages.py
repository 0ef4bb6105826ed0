"""Reword the library's messages for the command line."""

import re
import shlex
import sys

#: The keywords that have a flag of the same name and meaning.
_KEYWORDS = (
    "format|source|target|label|bipartite|layer|weight|signed|unweighted|directed|separator|header|"
    "comment|decimal|encoding|quality|variant|force"
)
_QUOTED = r"""(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
#: Quoted text is matched first, and then left alone: it is the user's own, such as a node's name.
_KEYWORD = re.compile(
    rf"(?<![\w=]){_QUOTED}"
    rf"|(?<![^ ])({_KEYWORDS})=(True|False|None|\d+|{_QUOTED})?(?![^ ,;:.)])(?!\.\.)"
)
_VALUE_NAMES = {"\\t": "tab", " ": "space"}


def one_line(text: str) -> str:
    """A file's text must neither break the line nor steer the terminal."""
    return "".join(one if one.isprintable() else repr(one)[1:-1] for one in text)


def say(message: str) -> None:
    print(f"mocd: {one_line(message)}", file=sys.stderr)


def with_flags(message: str, file: str = "") -> str:
    """Replace each keyword by its flag: `header=False` becomes `--no-header`, for example.

    The message may start with the name of the `file`, which stays as it is.
    """
    start = file if message.startswith(file) else ""
    return start + _KEYWORD.sub(_as_flag, message[len(start) :])


def _as_flag(found: re.Match[str]) -> str:
    keyword, value = found.groups()
    if keyword is None:
        return found[0]
    if value == "None":
        return "--unweighted" if keyword == "weight" else found[0]
    if value in (None, "True"):
        return f"--{keyword}"
    if value == "False":
        return "--undirected" if keyword == "directed" else f"--no-{keyword}"
    text = value if value.isdigit() else value[1:-1]
    return f"--{keyword} {shlex.quote(_VALUE_NAMES.get(text, text))}"
