import sys
from pathlib import Path

import click

from datasheet.cli.console import EXIT_FAILS, lang_option, message_language, set_option, show
from datasheet.cli.outputs import output_path, showing_warnings
from datasheet.text import Languages, printable


@click.command("report")
@click.argument("job")
@click.option("-o", "--output", metavar="FILE", help="Where to write.  [default: output/JOB.pdf]")
@set_option
@lang_option()
@click.option("--format", "file_format", type=click.Choice(["pdf", "html"]), help="[default: by the name, else pdf]")
def command(job: str, output: str | None, settings: tuple[str, ...], lang: Languages, file_format: str | None) -> None:
    """Design a drive, and write its report.

    JOB is a TOML, YAML or JSON file, a CSV or xlsx table of one job, or an earlier report's PDF.
    The path of the report is printed.
    """
    from datasheet.api import design, report
    from datasheet.cli.design_view import headline, remedies

    with showing_warnings():
        result = design(job, settings)
        written = report(result, output_path(Path(job), output, f".{file_format or 'pdf'}"), lang, file_format)
    language = message_language()
    print(headline(result, language), *remedies(result, language), sep="\n", file=sys.stderr)
    show(printable(str(written)))
    sys.exit(EXIT_FAILS if result.status == "fail" else 0)
