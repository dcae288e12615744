"""YAML with line numbers, and without the surprises of YAML 1.1.

PyYAML parses; the values are built here from its events, so that size and depth are known before
anything is expanded. Keys are always text. A bare value is a decimal number, true, false, null
or else text.
"""

import gc
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

import yaml

from pickett.errors import InputError
from pickett.files.problems import Document, Location, Reported, brief, suggest, warn
from pickett.files.quantities import lone_unit
from pickett.files.scalars import parse_number
from pickett.files.text import read_text, tidy

MAX_BYTES = 8 * 2**20
MAX_DEPTH = 32
MAX_ITEMS = 5000
MAX_VALUES = 250_000
LETTERS_A_VALUE = 101  # long text counts as several values, since each alias to it costs time
SPARE_KEY = "x-"  # top-level keys that start so only hold anchors, and are dropped
# Keys whose amounts, like those of a list, are of one kind.
ALIKE = {"mean", "sd", "value", "at_least", "at_most", "front", "depth"}

TOO_DEEP = f"nesting goes deeper than the limit of {MAX_DEPTH} levels."

LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
TEXT_TAGS = ("!", "tag:yaml.org,2002:str")
PLAIN_TAGS = [
    f"tag:yaml.org,2002:{name}" for name in ("int", "float", "bool", "null", "map", "seq")
]


class Node(NamedTuple):
    line: int
    content: Any  # a scalar, a list of nodes or a dict of nodes
    size: int = 1  # values in it, with aliases expanded
    depth: int = 0
    span: tuple[int, int] | None = None  # where in the text a scalar starts and ends


def read_yaml(path: Path) -> Document:
    """Read a file. Repeated keys are noted in the document's `problems`, for `validate`."""
    document = Document(None, path, text=read_text(path, MAX_BYTES))
    # Text pasted from a web page is often indented with no-break spaces.
    text = document.text.replace("\N{NO-BREAK SPACE}", " ")
    # Tabs mean nothing before a comment or on an empty line, but YAML would refuse them.
    text = re.sub(r"(?m)^ *+\t[ \t]*+(?=#|$)", "", text) if "\t" in text else text
    with collector_paused():
        root = Parser(text, document).parse()
        if isinstance(keys := root.content, dict):
            keys = {key: node for key, node in keys.items() if not key.startswith(SPARE_KEY)}
            root = root._replace(content=keys)
        document.data = expand(root, (), document)
    return document


@contextmanager
def collector_paused() -> Iterator[None]:
    """Parsing makes many small objects and no cycles, so collecting only slows it."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def parse_value(text: str, source: str, max_values: int = MAX_VALUES) -> Any:
    """A YAML value from a command line or a table's cell, which messages call `source`."""
    document = Document(None, Path(source))
    root = Parser(text, document, source, max_values).parse()
    document.raise_problems()
    return expand(root, (), document)


@lru_cache(maxsize=4096)
def plain_scalar(text: str) -> Any:
    if text.lower() in WORDS:
        return WORDS[text.lower()]
    number = parse_number(text)
    return text if number is None else number


def expand(node: Node, location: Location, document: Document) -> Any:
    """Plain data in which nothing is shared, so that changing an alias leaves its anchor alone."""
    document.citations[location] = f"{document.source}:{node.line}"
    content = node.content
    if isinstance(content, dict):
        return {key: expand(item, (*location, key), document) for key, item in content.items()}
    if isinstance(content, list):
        return [expand(item, (*location, index), document) for index, item in enumerate(content)]
    return content


class Parser:
    def __init__(
        self, text: str, document: Document, label: str | None = None, max_values: int = MAX_VALUES
    ) -> None:
        self.text = text
        self.document = document
        self.label = label
        self.events: Iterator[Any] = yaml.parse(text, LOADER)
        self.anchors: dict[str, Node] = {}
        self.values = 0
        self.max_values = max_values

    def cite(self, line: int) -> str:
        return self.label or f"{self.document.source}:{line}"

    def refuse(self, line: int, complaint: str) -> NoReturn:
        raise InputError("\n".join([*self.document.problems, f"{self.cite(line)}: {complaint}"]))

    def parse(self) -> Node:
        root = Node(1, None)
        try:
            for event in self.events:
                if not isinstance(event, yaml.NodeEvent):
                    continue
                node = self.node(event, 0)
                if root.content is None:
                    root = node
                elif node.content is not None:
                    self.refuse(node.line, 'a second document starts here. Remove the "---".')
        except yaml.MarkedYAMLError as error:
            self.refuse(*explain_syntax(error, self.text.split("\n")))
        except (yaml.YAMLError, UnicodeError):
            self.refuse(1, "holds a character that YAML does not allow. Save it as plain text.")
        return root

    def node(self, event: Any, level: int) -> Node:
        line, span = event.start_mark.line + 1, (event.start_mark.index, event.end_mark.index)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                hint = suggest(str(event.anchor), self.anchors)
                self.refuse(line, f"*{event.anchor} names no anchor that ends above it. {hint}")
            node = self.anchors[event.anchor]
            self.count(line, node.size, level + node.depth)
            return node
        if event.tag and event.tag not in (*TEXT_TAGS, *PLAIN_TAGS):
            self.refuse(line, f"the tag {brief(event.tag)} is not taken. Put text in quotes.")
        if isinstance(event, yaml.ScalarEvent):
            text = event.value
            size = 1 + len(text) // LETTERS_A_VALUE
            self.count(line, size, level)
            is_text = event.tag in TEXT_TAGS or (event.style and not event.tag) or size > 1
            node = Node(line, text if is_text else plain_scalar(text), size, span=span)
        else:
            before = self.values
            self.count(line, 1, level)
            is_list = isinstance(event, yaml.SequenceStartEvent)
            content: Any = self.sequence(level) if is_list else self.mapping(level)
            children = content if is_list else content.values()
            depth = 1 + max((child.depth for child in children), default=0)
            alike = content if is_list else [it for key, it in content.items() if key in ALIKE]
            if doubt := lone_unit(child.content for child in alike):
                warn(f"{self.cite(line)}: {doubt}")
            if is_list and event.flow_style and self.splits_numbers(content, line):
                content = Reported()
            node = Node(line, content, self.values - before, depth)
        if event.anchor:
            self.anchors[event.anchor] = node
        return node

    def count(self, line: int, values: int, level: int) -> None:
        self.values += values
        if level > MAX_DEPTH:
            self.refuse(line, TOO_DEEP)
        if self.values > self.max_values:
            self.refuse(
                line, f"with aliases expanded, it passes the limit of {self.max_values:,} values."
            )

    def entries(self) -> Iterator[Any]:
        """The event that starts each entry of the list or mapping that is open."""
        for count, event in enumerate(self.events):
            if isinstance(event, yaml.CollectionEndEvent):
                return
            if count == MAX_ITEMS:
                line = event.start_mark.line + 1
                self.refuse(line, f"there are more entries than the limit of {MAX_ITEMS:,}.")
            yield event

    def sequence(self, level: int) -> list[Node]:
        return [self.node(event, level + 1) for event in self.entries()]

    def splits_numbers(self, items: list[Node], line: int) -> bool:
        """Note commas that seem to be inside numbers, as in [1,100, 1,500] and [0,5, 1,5].

        Where the numbers are in order as they stand, the spacing may only be careless: warn.
        """
        words = [str(item.content) for item in items]
        if len(items) < 3 or not all(re.match(r"[-+]?\d", word) for word in words):
            return False
        spans = [item.span for item in items if item.span]
        joined = [
            f"{words[index]},{words[index + 1]}"
            for index in range(len(items) - 1)
            if len(spans) == len(items) and spans[index + 1][0] - spans[index][1] == 1
        ]
        is_uneven = len(joined) < len(items) - 1
        form = r"[-+]?\d+,\d+\D*" if is_uneven else r"[1-9],\d{3}|\d+,000|0,\d"
        if not (suspects := [pair for pair in joined if re.fullmatch(form, pair)]):
            return False
        numbers = [float(re.findall(r"[-+]?\d+\.?\d*", word)[0]) for word in words]
        is_in_order = numbers in (sorted(numbers), sorted(numbers, reverse=True))
        message = (
            f'{self.cite(line)}: "{brief(suspects[0])}" in a list is two numbers. If it is one, '
            "write it with a decimal point and no thousands separator. If two, put a space "
            "after the comma."
        )
        is_likely = any(re.fullmatch(r"[-+]?(\d\d?,\d{3}|0,\d+)\D*", pair) for pair in suspects)
        if is_uneven and is_likely and not is_in_order:
            self.document.problems.append(message)
            return True
        if is_uneven or not is_in_order:
            warn(message)
        return False

    def mapping(self, level: int) -> dict[str, Node]:
        own: dict[str, Node] = {}
        for event in self.entries():
            line = event.start_mark.line + 1
            if not isinstance(event, yaml.ScalarEvent):
                self.refuse(line, "a key must be plain text. Put it in quotes.")
            key = tidy(event.value)
            node = self.node(next(self.events), level + 1)
            if key in own:
                self.document.problems.append(
                    f"{self.cite(line)}: {brief(key)} is repeated: it is also on line "
                    f"{own[key].line}. Keep one of them."
                )
            own[key] = node if node.line == line else node._replace(line=line)
        return self.merged(own.pop("<<")) | own if "<<" in own else own

    def merged(self, node: Node) -> dict[str, Node]:
        """The keys that `<<` brings in, of which the first mapping's win."""
        keys: dict[str, Node] = {}
        for source in reversed(node.content) if isinstance(node.content, list) else [node]:
            if not isinstance(source.content, dict):
                self.refuse(node.line, "<< must be given an alias to a set of keys, as in *name.")
            keys |= source.content
        return keys


def explain_syntax(error: yaml.MarkedYAMLError, lines: list[str]) -> tuple[int, str]:
    """The line of a syntax error, and its cause in plain words."""
    line = min(error.problem_mark.line + 1 if error.problem_mark else 1, len(lines))
    text, problem = lines[line - 1], error.problem or ""
    if re.match(r"[ -]*\t", text) or "tab " in problem or "'\\t'" in problem:
        return line, "this line is indented with a tab, which YAML forbids. Use spaces."
    if "nesting depth" in problem:
        return line, TOO_DEEP
    if "escape" in problem or "decimal number" in problem:
        return line, 'a backslash between double quotes starts an escape. Use "/" or single quotes.'
    context = ""
    if error.context and error.context_mark:
        context = f" ({error.context} from line {error.context_mark.line + 1})"
    return line, (
        f"this is not valid YAML: {problem}{context}. Check the indentation and the brackets, "
        "and put quotes round text that holds any of : # * & [ {"
    )
