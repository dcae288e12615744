"""Sphinx's settings for `make docs`.

The site is built from the repository's root, so that a link means the same in both.
"""

import re
from typing import Any

from docutils import nodes
from latex2mathml.converter import convert
from pygments.lexers.special import TextLexer
from sphinx.application import Sphinx

project = "Pickett"
root_doc = "docs/index"
include_patterns = ["docs/**.md", "README.md", "baseline/README.md"]
exclude_patterns = [".*", "build", "results"]  # which would be slow to walk
extensions = ["myst_parser"]
myst_heading_anchors = 4
myst_fence_as_directive = ["math"]
highlight_language = "none"
smartquotes = False  # it would turn an option's two hyphens into a dash

html_theme = "furo"
html_title = "Pickett"
html_show_copyright = html_copy_source = html_use_index = False
html_static_path = ["static"]
html_css_files = ["manual.css"]
html_extra_path = ["index.html"]
html_math_renderer = "mathml"


def add_navigation(app: Sphinx, name: str, source: list[str]) -> None:
    """The sidebar follows the lists of the first page. Sphinx warns of a page that is in none."""
    if name == root_doc:
        for heading, text in re.findall(r"(?ms)^## (.*?)\n(.*?)(?=^## |\Z)", source[0]):
            pages = "\n".join(map("{0[0]} <{0[1]}>".format, re.findall(r"\[(.*)\]\((.*)\)", text)))
            source[0] += f"\n```{{toctree}}\n:hidden:\n:caption: {heading}\n\n{pages}\n```\n"
    elif name == "README":  # it is built so that its links are checked
        source[0] = f"---\norphan: true\nnosearch: true\n---\n{source[0]}"


def write_equation(writer: Any, node: nodes.Element) -> None:
    """Browsers typeset MathML themselves, so the site needs no script and no network for it."""
    if isinstance(node, nodes.math_block):
        writer.body.append(f'<div class="equation">{convert(node.astext(), display="block")}</div>')
    else:
        writer.body.append(convert(node.astext()))
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.connect("source-read", add_navigation)
    app.add_lexer("csv", TextLexer)
    app.add_html_math_renderer("mathml", (write_equation, None), (write_equation, None))
