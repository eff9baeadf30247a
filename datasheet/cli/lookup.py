import atexit
import gc
import sys

import click

from datasheet.cli.console import EXIT_FAILS, json_option, lang_option, message_language, show, show_json, tell
from datasheet.text import Languages


@click.command("lookup")
@click.argument("text", nargs=-1)
@click.option("--family", metavar="FAMILY", help="flat, timing, v, rope or a job's family.  [default: as TEXT tells]")
@click.option("--list", "as_list", is_flag=True, help="List the symptoms.")
@lang_option(default=None)
@json_option
def command(text: tuple[str, ...], family: str | None, as_list: bool, lang: Languages | None, as_json: bool) -> None:
    """Find the causes of a symptom, and what to do.

    TEXT says what you see or hear, in Japanese or English, in up to 500 characters. The answer is in its language.
    """
    from datasheet.cli import lookup_json, lookup_view
    from datasheet.troubleshoot.knowledge import open_knowledge
    from datasheet.troubleshoot.search import belt_family, lookup
    from datasheet.troubleshoot.spelling import language_of

    # Python's last collection at exit would take longer than the search.
    atexit.register(gc.freeze)
    query = " ".join(text)
    if as_list and text:
        raise click.UsageError("Give TEXT or --list, not both.")
    if lang is None:
        lang = language_of(query) if query.strip() else message_language()
        # Hints and errors follow the language of the question too.
        click.get_current_context().meta["lang"] = lang
    if as_list:
        wanted = belt_family(family)
        symptoms = [found for found in open_knowledge().symptoms() if not wanted or found.family in (wanted, "any")]
        if as_json:
            show_json(lookup_json.list_data(symptoms))
        else:
            show(lookup_view.list_text(symptoms, lang))
        return
    matches = lookup(query, family)
    safety = matches[0].safety if matches else open_knowledge().safety
    if as_json:
        show_json(lookup_json.answer_data(query, belt_family(family), matches, safety))
    elif matches:
        show(lookup_view.answer_text(matches, safety, lang))
    if not matches:
        tell(lookup_view.NO_MATCH)
        sys.exit(EXIT_FAILS)
