"""The commands that analyse a file: `report`, `solve`, and one for each analysis of the catalog."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

import xl_mrs
from xl_mrs.analyses.catalog import ANALYSES, Analysis
from xl_mrs.cli.options import Callback, table_and_model
from xl_mrs.cli.output import chosen_form, format_and_output, most_names, progress_bar, show_notes, write_results
from xl_mrs.files import check_writable, refuse_to_replace

_ON_REQUEST = [name for name, analysis in ANALYSES.items() if not analysis.always_reported]
_OPTIONS = [(analysis, option) for analysis in ANALYSES.values() for option in analysis.options]


def _analysis_options(command: Callback) -> Callback:
    """Give the report the options of the analyses, such as --samples."""
    for analysis, option in reversed(_OPTIONS):
        text = f"For {analysis.name}. {option.help}  [default: {option.default}]"
        command = click.option(f"--{option.name}", type=type(option.default), help=text)(command)
    return command


@click.command()
@click.option("-o", "--output", type=Path, metavar="REPORT.xlsx", help="[default: a new file beside FILE]")
@click.option("--with", "analyses", metavar="A,B", multiple=True, help=f"Further sheets: {', '.join(_ON_REQUEST)}.")
@table_and_model
@_analysis_options
def report(table: xl_mrs.Table, output: Path | None, analyses: tuple[str, ...], **settings: Any) -> None:
    """Write the report on FILE as an Excel workbook."""
    from xl_mrs.report.sheets.analysis_sheets import report_options
    from xl_mrs.report.workbook import render

    assert table.origin is not None
    files = table.origin.paths
    if output:
        refuse_to_replace(files, output)
        check_writable(output)
    options = {option.name: settings.pop(option.name) for _, option in _OPTIONS}
    report_options(analyses, options)  # a misspelt name is told before the solving
    result = _analyze(table, **settings)
    # An earlier report may hold someone's edits by now, so only -o replaces a file.
    path, numbering = (output, None) if output else (files[0].with_name(f"{files[0].stem}_report.xlsx"), "_{}")
    with progress_bar("Writing") as progress:
        written = render(result, path, numbering=numbering, progress=progress, analyses=analyses, options=options)
    click.echo(written)


@click.command()
@click.option("--dmu", metavar="NAME", help="Show only this unit, in detail.")
@click.option("--ranges", is_flag=True, help="Add the least and greatest of each lambda and target.")
@format_and_output
@table_and_model
def solve(
    table: xl_mrs.Table, dmu: str | None, ranges: bool, form: str | None, output: Path | None, **settings: Any
) -> None:
    """Print the scores and maximal reference sets of FILE."""
    from xl_mrs.cli.formats import solve_output

    form = chosen_form(form, output, table)
    result = _analyze(table, **settings)
    units = list(result) if dmu is None else [result[dmu]]
    if form != "table":
        with progress_bar("Ranking") as progress:
            result.find_standing(progress)
    if ranges:
        with progress_bar("Finding ranges") as progress:
            result.find_ranges(units, progress=progress)
    write_results(solve_output(form, result, units, ranges, most_names(output)), form, output)


def _analyze(table: xl_mrs.Table, **settings: Any) -> xl_mrs.Result:
    with progress_bar("Solving") as progress:
        result = xl_mrs.analyze(table, **settings, progress=progress)
    show_notes(result.notes)
    return result


def _command(analysis: Analysis) -> click.Command:
    def run(table: xl_mrs.Table, form: str | None, output: Path | None, **options: Any) -> None:
        from xl_mrs.cli.formats import analysis_output

        form = chosen_form(form, output, table)
        with progress_bar("Solving") as progress:
            found = analysis.run(table, **options, progress=progress)
        show_notes(found.notes)
        write_results(analysis_output(form, found, most_names(output)), form, output)

    command = format_and_output(table_and_model(run, analysis.default_model))
    for option in reversed(analysis.options):
        settings = {"default": option.default, "show_default": True, "help": option.help}
        command = click.option(f"--{option.name}", **settings)(command)
    if analysis.takes_unit:
        command = click.option("--dmu", metavar="NAME", help="Show only this unit.")(command)
    return click.command(analysis.name, help=analysis.summary, short_help=analysis.summary)(command)


FURTHER = [_command(analysis) for analysis in ANALYSES.values()]
