"""The time and memory of a brigade-level case on one core: case 0, then cases of the ensemble."""

from statistics import mean

from harness import (
    STUDY,
    Findings,
    command_line,
    in_fresh_process,
    megabytes,
    publish,
    sized,
    timed_fight,
    warm_up,
)

from pickett.study.load import load_study


def solve(cases: int, repeats: int) -> tuple[dict[str, float], list[float], float]:
    study = load_study(STUDY)
    warm_up(baseline := study.case(0))
    runs = sorted((timed_fight(baseline) for _ in range(repeats)), key=lambda run: run["seconds"])
    others = [timed_fight(study.case(number))["seconds"] for number in range(1, cases + 1)]
    return runs[repeats // 2], others, megabytes()


def measure(cases: int, repeats: int) -> Findings:
    in_fresh_process(warm_up, load_study(STUDY).case(0))  # compiling takes memory too
    first, others, peak = in_fresh_process(solve, cases, repeats)
    findings = Findings(figures=first | {"cases": cases, "ensemble_seconds": mean(others)})
    findings.add(
        f"case 0, one core (median of {repeats})",
        f"{first['seconds']:.2f} s",
        "at most 5 s",
        first["seconds"] <= 5,
    )
    findings.add(
        f"cases 1 to {cases}, one core",
        f"mean {mean(others):.2f} s, from {min(others):.2f} to {max(others):.2f} s",
        "at most 5 s",
        max(others) <= 5,
    )
    findings.add("peak memory over those cases", f"{peak:.0f} MB", "under 600 MB", peak < 600)
    return findings


if __name__ == "__main__":
    options = sized(command_line(__doc__), cases=(10, 1), repeats=(3, 1))
    publish(measure(options.cases, options.repeats), options.quick)
