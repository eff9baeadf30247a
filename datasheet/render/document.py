"""A template, filled in and finished as a PDF or as one self-contained HTML file."""

import base64
import datetime
import os
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from datasheet import __version__
from datasheet.collector import collector_paused
from datasheet.render.environment import environment
from datasheet.render.fonts import (
    Font,
    compose,
    font_rules,
    missing_characters,
    missing_warning,
    subset_fonts,
)
from datasheet.render.pdf import lay_out, to_pdf
from datasheet.text import Languages, Text

# The id of the element that must still be on the first page.
_END_OF_PAGE_ONE = "end-of-page-one"


class Document(NamedTuple):
    content: bytes
    warnings: list[Text]


def today() -> datetime.date:
    epoch = os.environ.get("SOURCE_DATE_EPOCH", "")
    if epoch.isdecimal() and len(epoch) < 12:
        return datetime.datetime.fromtimestamp(int(epoch), datetime.UTC).date()
    return datetime.date.today()


@collector_paused()
def render_document(
    template: str,
    contexts: Iterable[Mapping[str, Any]],
    lang: Languages,
    file_format: str,
    date: datetime.date,
    attachments: Mapping[str, bytes] | None = None,
) -> Document:
    """`contexts` are ever denser versions of one document. The first that keeps page one whole is taken."""
    jinja = environment(lang)
    css = jinja.get_template("print.css").render()
    for context in contexts:
        markup = compose(jinja.get_template(template).render(context, date=date, version=__version__))
        if file_format == "html":
            break
        pages = lay_out(markup, css)
        if _END_OF_PAGE_ONE in pages.pages[0].anchors:
            break
    missing = missing_characters(markup)
    warnings = [missing_warning(missing)] if missing else []
    if file_format == "pdf":
        return Document(to_pdf(pages, date, attachments or {}), warnings)
    css = font_rules(subset_fonts(markup), _inline) + css + jinja.get_template("screen.css").render()
    return Document(markup.replace("</head>", f"<style>\n{css}</style>\n</head>", 1).encode(), warnings)


def _inline(font: Font) -> str:
    return "data:font/otf;base64," + base64.b64encode(font.content).decode()
