"""Finds the includes, namespaces and types of one C++ file from its text, without compiling it."""

import re
from typing import NamedTuple

COMMENT_OR_LITERAL = re.compile(
    r"""  //[^\n]* | /\*.*?\*/
        | \b(?:u8)?R"(?P<delimiter>[^(\s]*)\(.*?\)(?P=delimiter)"
        | \b\d[\w.']*                 # A number, so that its digit separators are not taken for quotes.
        | "(?:\\.|[^"\\\n])*" | '(?:\\.|[^'\\\n])*'
    """,
    re.S | re.X,
)
DIRECTIVE = re.compile(r"^[ \t]*#(?:\\\n|[^\n])*", re.M)
INCLUDE = re.compile(r'[ \t]*#[ \t]*include[ \t]*["<]([^">]+)')

# Each of these is matched against a statement, with the brace or the semicolon that ends it.
NAMESPACE = re.compile(r"\bnamespace\b\s*([\w:]*)\s*\{$")
LINKAGE = re.compile(r'\bextern\s*""\s*\{$')
CLASS = re.compile(
    r"\b(?:struct|class|union|enum)\s+(?:\[\[.*?\]\]\s*|alignas\(.*?\)\s*|[A-Z_]{4,}\s+(?!final\b)(?=\w))*"
    r"(\w+)\s*(?:final\s*)?(?::(?!:).*)?\{$",
    re.S,
)
ALIAS = re.compile(r"\busing\s+(\w+)\s*=(.*)[;{]$", re.S)


class Namespace(NamedTuple):
    line: int
    name: str  # With the names of the namespaces around it.


class Type(NamedTuple):
    line: int
    name: str
    alias_of: str | None


class Outline(NamedTuple):
    namespaces: list[Namespace]
    types: list[Type]  # Those defined at namespace scope, except for specialisations of templates.


def blank(match: re.Match[str]) -> str:
    """Replaces a piece of text but keeps the numbers of the lines."""
    if match[0][0].isdigit():
        return match[0].replace("'", "")
    return ('""' if match[0][0] == '"' else " ") + "\n" * match[0].count("\n")


def includes(text: str) -> list[tuple[int, str]]:
    """The line and the name of each file that is included."""
    lines = zip(text.split("\n"), COMMENT_OR_LITERAL.sub(blank, text).split("\n"), strict=True)
    return [
        (number, found[1])
        for number, (line, code) in enumerate(lines, 1)
        if "#" in code and (found := INCLUDE.match(line))
    ]


def outline(text: str) -> Outline:
    code = DIRECTIVE.sub(blank, COMMENT_OR_LITERAL.sub(blank, text))
    result = Outline([], [])
    # For each open brace: the name of its namespace, "" if that has none, and None for any other block.
    scopes: list[str | None] = []

    def line_of(match: re.Match[str]) -> int:
        return code.count("\n", 0, match.start(1)) + 1

    for statement in re.finditer(r"[^{};]*[{};]", code):
        start, end = statement.span()
        scope = None
        if None not in scopes:
            if found := NAMESPACE.search(code, start, end):
                scope = found[1]
                if scope:
                    result.namespaces.append(Namespace(line_of(found), "::".join(filter(None, [*scopes, scope]))))
            elif LINKAGE.search(code, start, end):
                scope = ""
            elif found := ALIAS.search(code, start, end):
                result.types.append(Type(line_of(found), found[1], "".join(found[2].split())))
            elif found := CLASS.search(code, start, end):
                result.types.append(Type(line_of(found), found[1], None))
        if code[end - 1] == "{":
            scopes.append(scope)
        elif code[end - 1] == "}" and scopes:
            scopes.pop()
    return result
