# Pilot ensembles, which choose among points of the brigade level's posterior. See docs/validation.md.
# Each is named by its case in that fit, and rounded. The base is the one chosen, case 1539.
extends: paper.yaml
cases: 500
seed: 1
design: latin_hypercube
set:
  # As they were when the baseline was chosen.
  solver.stepping: adaptive
  model.fire_area: 0.92e+7

variants:
  case-1476:
    set: {model.fire_area: 1.18e+7, units.*.shape.front: 63}
    add:
      units.attacker.position.x: -15
      units.defender.position.x: -53
      units.Fry.orders.1.march.to.x: 14
      units.Armistead.orders.3.march.to.x: 14
      units.Garnett.orders.3.march.to.x: 14
      units.Kemper.orders.3.march.to.x: 14
      units.Davis.orders.1.march.to.x: 5
      units.Marshall.orders.1.march.to.x: 5
      units.Brockenbrough.orders.1.march.to.x: 13
      units.Lane.orders.1.march.to.x: 13
      units.Lowrance.orders.1.march.to.x: 13
      units.Lang.orders.2.march.to.x: 20
      units.Wilcox.orders.2.march.to.x: 20
  case-1509:
    set: {model.fire_area: 1.01e+7, units.*.shape.front: 51}
    add:
      units.attacker.position.x: -37
      units.defender.position.x: -11
      units.Fry.orders.1.march.to.x: 14
      units.Armistead.orders.3.march.to.x: 14
      units.Garnett.orders.3.march.to.x: 14
      units.Kemper.orders.3.march.to.x: 14
      units.Davis.orders.1.march.to.x: 5
      units.Marshall.orders.1.march.to.x: 5
      units.Brockenbrough.orders.1.march.to.x: 33
      units.Lane.orders.1.march.to.x: 33
      units.Lowrance.orders.1.march.to.x: 33
      units.Lang.orders.2.march.to.x: 21
      units.Wilcox.orders.2.march.to.x: 21
  case-1532:
    set: {model.fire_area: 0.963e+7, units.*.shape.front: 57}
    add:
      units.attacker.position.x: 12
      units.defender.position.x: -10
      units.Fry.orders.1.march.to.x: -22
      units.Armistead.orders.3.march.to.x: -22
      units.Garnett.orders.3.march.to.x: -22
      units.Kemper.orders.3.march.to.x: -22
      units.Davis.orders.1.march.to.x: 14
      units.Marshall.orders.1.march.to.x: 14
      units.Brockenbrough.orders.1.march.to.x: 5
      units.Lane.orders.1.march.to.x: 5
      units.Lowrance.orders.1.march.to.x: 5
      units.Lang.orders.2.march.to.x: 1
      units.Wilcox.orders.2.march.to.x: 1
  case-1540:
    set: {model.fire_area: 1.24e+7, units.*.shape.front: 60}
    add:
      units.attacker.position.x: 2
      units.defender.position.x: -49
      units.Fry.orders.1.march.to.x: 1
      units.Armistead.orders.3.march.to.x: 1
      units.Garnett.orders.3.march.to.x: 1
      units.Kemper.orders.3.march.to.x: 1
      units.Davis.orders.1.march.to.x: 45
      units.Marshall.orders.1.march.to.x: 45
      units.Brockenbrough.orders.1.march.to.x: 21
      units.Lane.orders.1.march.to.x: 21
      units.Lowrance.orders.1.march.to.x: 21
      units.Lang.orders.2.march.to.x: 37
      units.Wilcox.orders.2.march.to.x: 37
  case-1546:
    set: {model.fire_area: 1.1e+7, units.*.shape.front: 62}
    add:
      units.attacker.position.x: 38
      units.defender.position.x: -21
      units.Fry.orders.1.march.to.x: -15
      units.Armistead.orders.3.march.to.x: -15
      units.Garnett.orders.3.march.to.x: -15
      units.Kemper.orders.3.march.to.x: -15
      units.Davis.orders.1.march.to.x: 4
      units.Marshall.orders.1.march.to.x: 4
      units.Brockenbrough.orders.1.march.to.x: 9
      units.Lane.orders.1.march.to.x: 9
      units.Lowrance.orders.1.march.to.x: 9
      units.Lang.orders.2.march.to.x: -4
      units.Wilcox.orders.2.march.to.x: -4
  case-1555:
    set: {model.fire_area: 0.999e+7, units.*.shape.front: 62}
    add:
      units.attacker.position.x: 39
      units.defender.position.x: -22
      units.Fry.orders.1.march.to.x: -32
      units.Armistead.orders.3.march.to.x: -32
      units.Garnett.orders.3.march.to.x: -32
      units.Kemper.orders.3.march.to.x: -32
      units.Davis.orders.1.march.to.x: 19
      units.Marshall.orders.1.march.to.x: 19
      units.Brockenbrough.orders.1.march.to.x: 2
      units.Lane.orders.1.march.to.x: 2
      units.Lowrance.orders.1.march.to.x: 2
      units.Lang.orders.2.march.to.x: -3
      units.Wilcox.orders.2.march.to.x: -3
  case-1565:
    set: {model.fire_area: 1.02e+7, units.*.shape.front: 53}
    add:
      units.attacker.position.x: 17
      units.defender.position.x: -2
      units.Fry.orders.1.march.to.x: 7
      units.Armistead.orders.3.march.to.x: 7
      units.Garnett.orders.3.march.to.x: 7
      units.Kemper.orders.3.march.to.x: 7
      units.Davis.orders.1.march.to.x: 5
      units.Marshall.orders.1.march.to.x: 5
      units.Brockenbrough.orders.1.march.to.x: -2
      units.Lane.orders.1.march.to.x: -2
      units.Lowrance.orders.1.march.to.x: -2
      units.Lang.orders.2.march.to.x: -9
      units.Wilcox.orders.2.march.to.x: -9
