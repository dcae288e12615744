# The Union's best reply to the plan that plan.yaml found. See docs/findings.md.
extends: plan.yaml
cases: 2200
seed: 22

# From `python examples/plan_orders.py results/plan`.
set:
  units.Brockenbrough.orders.0.wait.until: 464
  units.Brockenbrough.orders.1.face.toward: [1987, 1197]
  units.Brockenbrough.orders.2.march.to: [1987, 1197]
  units.Lane.orders.0.wait.until: 382
  units.Lane.orders.1.face.toward: [1906, 1295]
  units.Lane.orders.2.march.to: [1906, 1295]
  units.Davis.orders.0.wait.until: 477
  units.Davis.orders.1.face.toward: [1830, 1341]
  units.Davis.orders.2.march.to: [1830, 1341]
  units.Lowrance.orders.0.wait.until: 390
  units.Lowrance.orders.1.face.toward: [2023, 1362]
  units.Lowrance.orders.2.march.to: [2023, 1362]
  units.Marshall.orders.0.wait.until: 292
  units.Marshall.orders.1.face.toward: [1934, 1285]
  units.Marshall.orders.2.march.to: [1934, 1285]
  units.Fry.orders.0.wait.until: 223
  units.Fry.orders.1.face.toward: [1952, 1347]
  units.Fry.orders.2.march.to: [1952, 1347]
  units.Armistead.orders.2.face.toward: [1957, 1252]
  units.Armistead.orders.3.march.to: [1957, 1252]
  units.Garnett.orders.2.face.toward: [1912, 1309]
  units.Garnett.orders.3.march.to: [1912, 1309]
  units.Kemper.orders.2.face.toward: [1829, 1241]
  units.Kemper.orders.3.march.to: [1829, 1241]
  units.Lang.orders.0.wait.until: 157
  units.Lang.orders.1.face.toward: [1883, 1371]
  units.Lang.orders.2.march.to: [1883, 1371]
  units.Wilcox.orders.0.wait.until: 424
  units.Wilcox.orders.1.face.toward: [1931, 1436]
  units.Wilcox.orders.2.march.to: [1931, 1436]

search:
  minimise: on_ridge
  choose:
    # Every brigade starts where it stood, and marches only once the attack is well on its way.
    - {name: alarm, target: units.defender.orders.0.wait.enemy_within, set: [400, 800]}
    # From as far out as Stannard went in the charge, to behind the crest.
    - set: [1840, 2250]
      target:
        - units.Willard.orders.2.march.to.x
        - units.Smyth.orders.2.march.to.x
        - units.Webb.orders.2.march.to.x
        - units.Hall.orders.2.march.to.x
        - units.Harrow.orders.2.march.to.x
        - units.Stone.orders.2.march.to.x
        - units.Stannard.orders.1.march.to.x
        - units.Cross.orders.2.march.to.x
        - units.Kelly.orders.2.march.to.x
    - set: [750, 1650]
      target:
        - units.Willard.orders.2.march.to.y
        - units.Smyth.orders.2.march.to.y
        - units.Webb.orders.2.march.to.y
        - units.Hall.orders.2.march.to.y
        - units.Harrow.orders.2.march.to.y
        - units.Stone.orders.2.march.to.y
        - units.Stannard.orders.1.march.to.y
    - target: [units.Cross.orders.2.march.to.y, units.Kelly.orders.2.march.to.y]
      set: [350, 1650]
