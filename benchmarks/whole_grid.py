"""Pickett's kernels with every unit on the whole grid, as in the paper's design.

Every step then costs the same, so the first steps of case 0 are timed and scaled to all of them.
"""

from harness import CASE_0, Findings, command_line, publish, sized, timed_fight, warm_up

from pickett.scenario.load import load_scenario


def measure(steps: int) -> Findings:
    time = load_scenario(CASE_0).time
    scenario = load_scenario(CASE_0, {"solver.windows": False, "time.duration": steps * time.step})
    warm_up(scenario)
    run = timed_fight(scenario)
    scale = time.duration / scenario.time.duration
    figures = {"seconds": run["stepping"] * scale, "cell_stages": run["cell_stages"] * scale}
    return Findings(
        figures=figures | {"steps": steps},
        text=f"The whole grid: {figures['seconds']:.0f} s a case, scaled from {steps} steps.",
    )


if __name__ == "__main__":
    options = sized(command_line(__doc__), steps=(200, 5))
    publish(measure(options.steps), options.quick)
