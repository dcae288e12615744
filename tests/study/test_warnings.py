"""What a study's user is told before it runs."""

import pytest

from pickett.checking import check
from pickett.study.load import load_study
from pickett.terrain.ground import build_ground, pinning, pins_of

HEAD = "scenario: ford.yaml\ncases: 200\n"
PRIOR = "perturb: [{target: model.fire_area, set: {log_uniform: [1e6, 1e7]}}]\n"
HALVED = "scale: {uniform: [0.5, 2]}"


def search(choice, aim="attacker"):
    return f"search: {{maximise: {aim}, choose: [{choice}]}}"


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (f"perturb: [{{target: model.diffusion, {HALVED}}}]", "is 0, and so is any multiple"),
        (
            f"perturb: [{{target: units.*.arrives, {HALVED}}}]\nset: {{units.Oak.arrives: 9}}",
            "2 of",
        ),
        (f"perturb: [{{target: model.edge_depth, {HALVED}}}]", "only with model.line_of_sight"),
        (f"perturb: [{{target: terrain.kinds.woods.going, {HALVED}}}]", "the map has no woods"),
        (f"perturb: [{{target: batteries.Elm.march_speed, {HALVED}}}]", "no orders to march"),
        (
            f"perturb: [{{target: model.infantry_fire, {HALVED}}}]\nset: {{units.*.fire_rate: 5}}",
            "has its own fire_rate",
        ),
        ("perturb: [{target: units.Ash.morale, add: {normal: {sd: 0}}}]", "always leaves"),
        ("perturb: [{target: units.Ash.ammunition, set: {uniform: [200, 300]}}]", "always past"),
        (f"perturb: [{{target: units.Ash.morale, {HALVED}, levels: 5}}]", "levels is not used"),
        (f"perturb: [{{target: units.Ash.bearing, {HALVED}}}]", "Use add"),
        ("perturb: [{target: units.Ash.strength, set: {choice: [1.200, 900]}}]", "only 1.2 men"),
        ("variants: {v: {scale: {model.diffusion: 2}}}", "is 0, and so is any multiple"),
        ("variants: {v: {set: {model.surrender_range: 9}}}", "only with model.surrender"),
        ("variants: {v: {set: {units.Ash.morale: 2, units.*.morale: 3}}}", "is overwritten by"),
        ("set: {units.Ash.morale: 2, units.Red.morale: 3}", "is overwritten by"),
        ("set: {model.reference_losses: 35}", 'write "35%"'),
        (search("{target: model.diffusion, scale: [1, 2]}"), "is 0, and so is any multiple"),
        (search("{target: time.duration, set: [2, 4 min]}"), "2 has no unit beside"),
        (
            "perturb: [{target: time.duration, add: {normal: {mean: 1 min, sd: 1}},"
            " truncate: true}]",
            '"1 min"',
        ),
        (
            "perturb: [{target: time.duration, add: {uniform: [0, 1 min]}, truncate: [0, 30]}]",
            "30 has no unit beside",
        ),
        ("set: {units.Oak.position: [800, 250 yd]}", 'as in "800 yd"'),
        ("measures: {a: {losses: {units: Red, share: true}, at_least: 15}}", 'write "15%"'),
        ("measures: {a: {retreating: {units: Red}, at_most: 15}}", "always met"),
        (PRIOR + "fit: {observed: {retreat_share: {value: 35, sd: 5}}}", 'write "35%"'),
        (PRIOR + "fit: {observed: {retreat_share: {value: 0.3, sd: 5}}}", 'write "5%"'),
        ("perturb: [{target: units.Ash.bearing, set: {uniform: [90, 45]}}]", "over 315°"),
    ],
    ids=lambda it: it[-40:],
)
def test_a_likely_slip_is_named_once(write, caplog, text, warning):
    (found,) = load_study(path := write(HEAD + text)).warnings
    assert warning in found and not caplog.messages
    check(path)
    assert caplog.messages == [f"warning: {found}"]


@pytest.mark.parametrize(
    "text",
    [
        f"perturb: [{{target: model.diffusion, {HALVED}}}]\n"
        "variants: {v: {set: {model.diffusion: 1}}}",
        f"perturb: [{{target: model.surrender_range, {HALVED}}}, "
        "{target: model.surrender, set: {uniform: [0, 0.01]}}]",
        f"perturb: [{{target: model.diffusion, {HALVED}}}]\n"
        + search("{target: model.diffusion, set: [0, 1]}"),
        "measures: {a: {losses: {units: Red, share_of: Blue}, at_least: 2}}",
        "perturb: [{target: units.Ash.strength, scale: {uniform: [0.8, 120%]}}]",
        "set: {units.*.morale: 2, units.Ash.morale: 3}",
        "variants: {v: {scale: {model.close_combat: 0}}}",
    ],
    ids=lambda it: it[-40:],
)
def test_what_can_have_an_effect_gets_no_warning(write, text):
    assert load_study(write(HEAD + text)).warnings == ()


def test_the_grounds_warnings_are_the_studys_and_not_its_steps(write, caplog):
    write("x,y,z\n0,0,1\n999,0,2\n0,500,1\n999,500,2\nTotal,1,1\n", "spots.csv")
    study = load_study(write(HEAD + "set: {terrain.elevation: spots.csv}"))
    with pinning(pins_of([study.scenario])):
        build_ground(study.scenario)
    (found,) = study.warnings
    assert 'rows labelled "Total"' in found and not caplog.messages


def test_a_share_that_is_refused_has_its_cure(refusal):
    assert 'write "15%"' in refusal("victory: {attacker_at_most: 15}")


@pytest.mark.parametrize(
    ("named", "role"),
    [
        ("Red_casualties", "attacker_casualties"),
        ("blue survivors", "defender_survivors"),
        ("Red", "attacker"),
        ("Blue_thin", "defender_thin"),
    ],
)
def test_a_sides_name_stands_for_its_role(write, named, role):
    fit = load_study(write(f"{HEAD}{PRIOR}fit: {{observed: {{{named}: {{value: 1, sd: 1}}}}}}"))
    assert [each.column for each in fit.observed.values()] == [role]
    choice = "{target: units.Ash.morale, set: [0, 1]}"
    assert load_study(write(HEAD + search(choice, named))).objective == role


def test_a_sides_name_in_a_hint_and_in_victory(write, refusal):
    fit = "fit: {observed: {Red_casualtes: {value: 1, sd: 1}}}"
    assert 'Did you mean "Red_casualties"' in refusal(PRIOR + fit)
    assert load_study(write(HEAD + "victory: {Red_at_most: 5%}")).victory.attacker_at_most == 0.05
    assert 'Start it with "attacker" or "Red"' in refusal("victory: {Blue_at_most: 5%}")
