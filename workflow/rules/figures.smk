# The paper's figures, films and tables, and the three single battles that they show.

from pickett.paper.published import BATTLES

BASELINE = PROJECT / "baseline"
PAPER = RESULTS_ROOT / "paper"
PAPER_BATTLES = PAPER / "battles"
PAPER_FIGURES = PAPER / "figures"
PAPER_LOGS = PAPER / layout.LOGS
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
    """Changes with the scenario's values, its ground and the numerics, but not with a comment or a date."""
    from pickett.results.keys import result_key
    from pickett.scenario.load import load_scenario

    return result_key(load_scenario(BASELINE / f"{battle}.yaml"))


def paper_receipt(wildcards):
    if RESULTS != PAPER:
        raise WorkflowError(f"Figure 5 shows the paper's study: leave out study={STUDY}.")
    return RUN.receipt


if FULL_PAPER:
    DEFAULT_TARGETS += [*figure_files(1, 2, 3, 4, 5), *FILMS, *TABLES]


rule paper_battle:
    input:
        ancient(BASELINE / "{battle}.yaml"),
    output:
        battle_files("{battle}"),
    log:
        PAPER_LOGS / "battle-{battle}.log",
    wildcard_constraints:
        battle="|".join(BATTLES),
    localrule: True
    params:
        pickett=installed_solver,
        baseline=BASELINE,
        battles=PAPER_BATTLES,
        every=FIELDS_EVERY,
        made_from=lambda wildcards: baseline_hash(wildcards.battle),
    message:
        "Solving {wildcards.battle}"
    shell:
        "{params.pickett} run {params.baseline:q}/{wildcards.battle}.yaml"
        " --out {params.battles:q}/{wildcards.battle} --fields-every {params.every}" + LOGGED


rule figure1:
    input:
        ancient(BASELINE / "brigades.yaml"),
        DRAWING_CODE,
    output:
        figure_files(1),
    log:
        PAPER_LOGS / "figure1.log",
    localrule: True
    params:
        pickett=installed,
        baseline=BASELINE,
        out=PAPER_FIGURES,
        made_from=lambda wildcards: baseline_hash("brigades"),
    message:
        "Drawing figure 1"
    shell:
        "{params.pickett} paper-figure 1 {params.baseline:q}/brigades.yaml"
        " --out {params.out:q}" + LOGGED


for number, battles in FIGURE_BATTLES.items():

    rule:
        name:
            f"figure{number}"
        input:
            battle_files(*battles),
            DRAWING_CODE,
        output:
            figure_files(number),
        log:
            PAPER_LOGS / f"figure{number}.log",
        localrule: True
        params:
            pickett=installed,
            out=PAPER_FIGURES,
            number=number,
            made_from="",
            folders=[str(PAPER_BATTLES / battle) for battle in battles],
        message:
            "Drawing figure {params.number}"
        shell:
            "{params.pickett} paper-figure {params.number} {params.folders:q} --out {params.out:q}"
            + LOGGED


rule figure5:
    input:
        paper_receipt,
        DRAWING_CODE,
    output:
        figure_files(5),
    log:
        PAPER_LOGS / "figure5.log",
    localrule: True
    params:
        pickett=installed,
        paper=PAPER,
        out=PAPER_FIGURES,
        made_from="",
    message:
        "Drawing figure 5"
    shell:
        "{params.pickett} paper-figure 5 {params.paper:q} --out {params.out:q}" + LOGGED


rule film:
    input:
        battle_files("{battle}"),
        DRAWING_CODE,
    output:
        PAPER / "films" / "{battle}.mp4",
    log:
        PAPER_LOGS / "film-{battle}.log",
    localrule: True
    params:
        pickett=installed,
        battles=PAPER_BATTLES,
        made_from="",
    message:
        "Filming {wildcards.battle}"
    shell:
        "{params.pickett} film {params.battles:q}/{wildcards.battle} --out {output:q}" + LOGGED


rule films:
    input:
        FILMS,
    localrule: True


rule tables:
    input:
        ancient(BASELINE / "brigades.yaml"),
        DRAWING_CODE,
    output:
        TABLES,
    log:
        PAPER_LOGS / "tables.log",
    localrule: True
    params:
        pickett=installed,
        baseline=BASELINE,
        paper=PAPER,
        made_from=lambda wildcards: baseline_hash("brigades"),
    message:
        "Writing the paper's tables"
    shell:
        "{params.pickett} paper-tables {params.baseline:q}/brigades.yaml"
        " --out {params.paper:q}/tables" + LOGGED
