# The paper's figures, films and tables, and the three single battles that they show.

from pickett.paper.published import BATTLES
from pickett.plots.names import FORMATS

BASELINE = Path(workflow.basedir) / "baseline"
PAPER = RESULTS_ROOT / "paper"
PAPER_BATTLES = PAPER / "battles"
PAPER_FIGURES = PAPER / "figures"
DRAWING_CODE = sources("plots", "paper")
FIELDS_EVERY = 20  # seconds: it divides each figure's times, and makes a smooth film

FIGURE_BATTLES = {"2": ["armies"], "3": ["armies", "armies-flat"], "4": ["brigades"]}
FILMS = [PAPER / "films" / f"{battle}.mp4" for battle in BATTLES]
TABLES = [PAPER / "tables" / f"table{n}.{suffix}" for n in (1, 2, 3) for suffix in ("md", "csv")]


def figure_files(*numbers):
    return [PAPER_FIGURES / f"figure{number}.{form}" for number in numbers for form in FORMATS]


def battle_files(*battles):
    names = ("fields.nc", "history.parquet", "summary.json", "scenario.yaml")
    return [PAPER_BATTLES / battle / name for battle in battles for name in names]


def baseline_hash(battle):
    """Changes with the scenario's values and its ground, but not with a comment or a date."""
    from pickett.battle.provenance import inputs_hash
    from pickett.scenario.load import load_scenario

    return inputs_hash(load_scenario(BASELINE / f"{battle}.yaml"))


def paper_summary(wildcards):
    if RESULTS != PAPER:
        raise WorkflowError(f"Figure 5 shows the paper's study: leave out study={STUDY}.")
    return SUMMARY


if FULL_PAPER:
    DEFAULT_TARGETS += [*figure_files(1, 2, 3, 4, 5), *FILMS, *TABLES]


rule paper_battle:
    input:
        ancient(COMPILED),
    output:
        battle_files("{battle}"),
    wildcard_constraints:
        battle="|".join(BATTLES),
    localrule: True
    params:
        inputs=lambda wildcards: baseline_hash(wildcards.battle),
        solver=solver_fingerprint(),
    message:
        "Solving {wildcards.battle}"
    shell:
        "{PICKETT} run {BASELINE:q}/{wildcards.battle}.yaml"
        " --out {PAPER_BATTLES:q}/{wildcards.battle} --fields-every {FIELDS_EVERY}"


rule figure1:
    input:
        DRAWING_CODE,
    output:
        figure_files(1),
    localrule: True
    params:
        inputs=lambda wildcards: baseline_hash("brigades"),
    message:
        "Drawing figure 1"
    shell:
        "{PICKETT} paper-figure 1 {BASELINE:q}/brigades.yaml --out {PAPER_FIGURES:q}"


for number, battles in FIGURE_BATTLES.items():

    rule:
        name:
            f"figure{number}"
        input:
            battle_files(*battles),
            DRAWING_CODE,
        output:
            figure_files(number),
        localrule: True
        params:
            number=number,
            folders=[str(PAPER_BATTLES / battle) for battle in battles],
        message:
            "Drawing figure {params.number}"
        shell:
            "{PICKETT} paper-figure {params.number} {params.folders:q} --out {PAPER_FIGURES:q}"


rule figure5:
    input:
        paper_summary,
        DRAWING_CODE,
    output:
        figure_files(5),
    localrule: True
    message:
        "Drawing figure 5"
    shell:
        "{PICKETT} paper-figure 5 {PAPER:q} --out {PAPER_FIGURES:q}"


rule film:
    input:
        battle_files("{battle}"),
        DRAWING_CODE,
    output:
        PAPER / "films" / "{battle}.mp4",
    localrule: True
    message:
        "Filming {wildcards.battle}"
    shell:
        "{PICKETT} film {PAPER_BATTLES:q}/{wildcards.battle} --out {output:q}"


rule films:
    input:
        FILMS,
    localrule: True


rule tables:
    input:
        DRAWING_CODE,
    output:
        TABLES,
    localrule: True
    params:
        inputs=lambda wildcards: baseline_hash("brigades"),
    message:
        "Writing the paper's tables"
    shell:
        "{PICKETT} paper-tables {BASELINE:q}/brigades.yaml --out {PAPER:q}/tables"
