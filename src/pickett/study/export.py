"""A study's cases written into a folder of the user's choice."""

from collections.abc import Callable, Iterable
from pathlib import Path

from pickett.errors import InputError
from pickett.files.problems import warn
from pickett.results.layout import case_name, variant_folder
from pickett.study.cases import write_cases
from pickett.study.load import build_study
from pickett.study.sources import read_sources


def export_cases(
    file: Path,
    out: Path,
    cases: int | None,
    track: Callable[[range], Iterable[int]] = iter,
    tell: Callable[[str], None] = lambda text: None,
) -> list[Path]:
    sources = read_sources(file, cases)
    if sources.needs:
        raise InputError(
            f"{file}: its cases follow from the results of {sources.needs[0].path.name}. Run it "
            "with Snakemake, which writes them into its folder's cases/."
        )
    study = build_study(sources)
    for warning in study.noted:
        warn(warning)
    if out.exists() and not out.is_dir():
        raise InputError(f"{out}: --out names a file. Give a folder.")
    if clash := [source for source in study.sources if _is_case_in(source, out)]:
        raise InputError(f"{clash[0]}: the study reads this file. Give --out another folder.")
    written, numbers = [], study.known_numbers
    if numbers != study.numbers:
        tell(
            f"The cases after {numbers[-1]} follow from results: only a run of the study has them."
        )
    for variant in [None, *study.variants]:
        folder = variant_folder(out, variant)
        write_cases(study, folder, variant, track(numbers))
        written += [folder / case_name(number) for number in numbers]
        tell(f"Wrote cases 0 to {numbers[-1]} into {folder}")
        older = [path for path in folder.glob("*.yaml") if path.stem.isdecimal()]
        if count := sum(int(path.stem) not in numbers for path in older):
            tell(f"Cases with higher numbers were there before, and are left as they were: {count}")
    return written


def _is_case_in(path: Path, folder: Path) -> bool:
    return path.stem.isdecimal() and path.resolve().parent == folder.resolve()
