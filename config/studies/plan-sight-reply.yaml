# The search of plan-reply.yaml, against the plan that plan-sight.yaml found. See docs/findings.md.
extends: plan-reply.yaml
cases: 1500
seed: 25

set:
  # As in plan-sight.yaml.
  model.line_of_sight: all
  model.gun_losses: true
  terrain.kinds.woods.height: 15
  terrain.kinds.woods.cover: 0.3
  terrain.kinds.building.height: 6
  terrain.kinds.building.cover: 0.5
  terrain.kinds.stone_wall.cover: 0.6
  batteries.attacker.ammunition: 10 min
  # From `python examples/plan_orders.py results/plan-sight`.
  units.Brockenbrough.orders.0.wait.until: 308
  units.Brockenbrough.orders.1.face.toward: [2018, 1135]
  units.Brockenbrough.orders.2.march.to: [2018, 1135]
  units.Lane.orders.0.wait.until: 218
  units.Lane.orders.1.face.toward: [2056, 1259]
  units.Lane.orders.2.march.to: [2056, 1259]
  units.Davis.orders.0.wait.until: 394
  units.Davis.orders.1.face.toward: [1940, 1340]
  units.Davis.orders.2.march.to: [1940, 1340]
  units.Lowrance.orders.0.wait.until: 385
  units.Lowrance.orders.1.face.toward: [2029, 1315]
  units.Lowrance.orders.2.march.to: [2029, 1315]
  units.Marshall.orders.0.wait.until: 311
  units.Marshall.orders.1.face.toward: [1826, 1364]
  units.Marshall.orders.2.march.to: [1826, 1364]
  units.Fry.orders.0.wait.until: 328
  units.Fry.orders.1.face.toward: [1838, 1230]
  units.Fry.orders.2.march.to: [1838, 1230]
  units.Armistead.orders.2.face.toward: [1916, 1229]
  units.Armistead.orders.3.march.to: [1916, 1229]
  units.Garnett.orders.2.face.toward: [1845, 1178]
  units.Garnett.orders.3.march.to: [1845, 1178]
  units.Kemper.orders.2.face.toward: [1978, 1310]
  units.Kemper.orders.3.march.to: [1978, 1310]
  units.Lang.orders.0.wait.until: 183
  units.Lang.orders.1.face.toward: [1976, 1268]
  units.Lang.orders.2.march.to: [1976, 1268]
  units.Wilcox.orders.0.wait.until: 321
  units.Wilcox.orders.1.face.toward: [1868, 1226]
  units.Wilcox.orders.2.march.to: [1868, 1226]
