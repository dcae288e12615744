# The best points of calibration-pilot.yaml, on more cases and another seed.
extends: paper.yaml
cases: 1000
seed: 2
set:
  # As they were when the baseline was chosen.
  solver.stepping: adaptive
  model.fire_area: 0.92e+7

variants:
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
