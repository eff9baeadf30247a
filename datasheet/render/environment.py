"""The Jinja environment, with the filters that set text in one language or two."""

from functools import cache

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape
from wcwidth import wcswidth

from datasheet.engine.notation import Notation
from datasheet.glossary import quantity, term
from datasheet.resources import TEMPLATES
from datasheet.text import Languages, Text, format_number


class HtmlNotation(Notation):
    """Real fractions and subscripts. Symbols and numbers come from the engine, never from a job's text."""

    stacks_fractions = True

    def symbol(self, name: str) -> str:
        stem, _, subscript = name.partition("_")
        return f"{stem}<sub>{subscript}</sub>" if subscript else stem

    def fraction(self, above: str, below: str) -> str:
        return f'<span class="fraction"><span class="above">{above}</span>{below}</span>'

    def power(self, base: str, exponent: str) -> str:
        return f"{base}<sup>{exponent}</sup>"


_HTML = HtmlNotation()


@cache
def environment(lang: Languages) -> Environment:
    def paired(text: Text, between: str) -> Markup:
        ja, en = text.ja, text.en
        if lang != "both" or ja == en:
            return escape(en if lang == "en" else ja)
        return Markup(f'{escape(ja)}{between}<span class="en" lang="en">{escape(en)}</span>')

    jinja = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    jinja.globals |= {"lang": lang, "T": Text, "term": term, "quantity": quantity}
    jinja.filters |= {
        "beside": lambda text: paired(text, " "),
        "stacked": lambda text: paired(text, "<br>"),
        # Side by side if both fit in so many half-width characters.
        "fitted": lambda text, room: paired(text, " " if wcswidth(text.pick("both", " ")) <= room else "<br>"),
        "plain": lambda text: text.pick(lang),
        "number": format_number,
        "percent": lambda share: f"{share:.0%}" if share < 10 else ">999%",
        "bar_width": lambda share: f"{min(max(share, 0), 1):.1%}",
        "symbol": lambda name: Markup(_HTML.symbol(name)),
        "formula": lambda step: Markup(step.formula_in(_HTML)),
        "substituted": lambda step: Markup(step.substituted_in(_HTML)),
    }
    return jinja
