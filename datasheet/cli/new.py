import os
from pathlib import Path

import click

from datasheet.cli.console import show
from datasheet.engine.families import FAMILY_NAMES, load_family
from datasheet.files import file_error, write_bytes
from datasheet.text import Text, printable


@click.command("new")
@click.argument("family", type=click.Choice(FAMILY_NAMES, case_sensitive=False))
@click.option("-o", "--output", metavar="FILE", help="Write to this .toml file instead of the terminal.")
@click.option("--force", is_flag=True, help="Replace the file even if it has been edited.")
def command(family: str, output: str | None, force: bool) -> None:
    """Write a commented starter job."""
    from datasheet.catalog.reader import open_catalog
    from datasheet.jobs.starter import starter_job

    def starter(name: str) -> bytes:
        return starter_job(load_family(name), open_catalog()).encode()

    if output is None:
        show(starter(family).decode().rstrip("\n"))
        return
    target = Path(output)
    if target.suffix.lower() != ".toml":
        mend = Text(
            "ひな形は TOML です。名前を .toml で終えてください。",
            "a starter job is TOML; end the name in .toml.",
        )
        raise file_error(target, mend)
    if not force and os.path.isfile(target) and _content(target) not in map(starter, FAMILY_NAMES):  # noqa: PTH113
        mend = Text(
            "すでにあります。別の名前にするか、--force で上書きしてください。",
            "already exists; choose another name, or replace it with --force.",
        )
        raise file_error(target, mend)
    write_bytes(target, starter(family))
    show(printable(str(target)))


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(2**16)
    except OSError:
        return b""
