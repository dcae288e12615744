# The charge and the winners of the four searches, on shared draws that no search saw.
# See docs/findings.md.
extends: plan.yaml
search: null
cases: 150
seed: 23

# Broken Union brigades go home along the ridge, and can draw their pursuers out of `on_ridge`.
measures:
  on_whole_ridge:
    men:
      units: attacker
      steady: true
      inside: [[1985, 200], [2400, 200], [2400, 1700], [2055, 1700], [2055, 1300], [1985, 1300]]

# From `python examples/plan_orders.py results/NAME`, for plan, plan-reply, plan-sight and
# plan-sight-reply.
x-plan: &plan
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
x-reply: &reply
  units.Willard.orders.1.face.toward: [1975, 1226]
  units.Willard.orders.2.march.to: [1975, 1226]
  units.Smyth.orders.1.face.toward: [2004, 1418]
  units.Smyth.orders.2.march.to: [2004, 1418]
  units.Webb.orders.1.face.toward: [1970, 1286]
  units.Webb.orders.2.march.to: [1970, 1286]
  units.Hall.orders.1.face.toward: [2213, 1209]
  units.Hall.orders.2.march.to: [2213, 1209]
  units.Stone.orders.1.face.toward: [1840, 1266]
  units.Stone.orders.2.march.to: [1840, 1266]
  units.Harrow.orders.1.face.toward: [1956, 1369]
  units.Harrow.orders.2.march.to: [1956, 1369]
  units.Stannard.orders.1.march.to: [1960, 1326]
  units.Cross.orders.1.face.toward: [2143, 1499]
  units.Cross.orders.2.march.to: [2143, 1499]
  units.Kelly.orders.1.face.toward: [2035, 1429]
  units.Kelly.orders.2.march.to: [2035, 1429]
  units.defender.orders.0.wait.enemy_within: 739
x-sight-plan: &sight-plan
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
x-sight-reply: &sight-reply
  units.Willard.orders.1.face.toward: [1926, 1289]
  units.Willard.orders.2.march.to: [1926, 1289]
  units.Smyth.orders.1.face.toward: [1910, 1176]
  units.Smyth.orders.2.march.to: [1910, 1176]
  units.Webb.orders.1.face.toward: [1980, 1232]
  units.Webb.orders.2.march.to: [1980, 1232]
  units.Hall.orders.1.face.toward: [2058, 1241]
  units.Hall.orders.2.march.to: [2058, 1241]
  units.Stone.orders.1.face.toward: [2006, 1397]
  units.Stone.orders.2.march.to: [2006, 1397]
  units.Harrow.orders.1.face.toward: [2199, 1280]
  units.Harrow.orders.2.march.to: [2199, 1280]
  units.Stannard.orders.1.march.to: [1907, 1319]
  units.Cross.orders.1.face.toward: [1964, 1146]
  units.Cross.orders.2.march.to: [1964, 1146]
  units.Kelly.orders.1.face.toward: [1975, 350]
  units.Kelly.orders.2.march.to: [1975, 350]
  units.defender.orders.0.wait.enemy_within: 751

# As in plan-sight.yaml.
x-sight: &sight
  model.line_of_sight: all
  model.gun_losses: true
  terrain.kinds.woods.height: 15
  terrain.kinds.woods.cover: 0.3
  terrain.kinds.building.height: 6
  terrain.kinds.building.cover: 0.5
  terrain.kinds.stone_wall.cover: 0.6
  batteries.attacker.ammunition: 10 min

# The charge's goals all stop short of the ridge. These are the same, moved onto it.
x-straight: &straight
  units.Brockenbrough.orders.1.face.toward: [2100, 1500]
  units.Brockenbrough.orders.2.march.to: [2100, 1500]
  units.Lane.orders.1.face.toward: [2100, 1500]
  units.Lane.orders.2.march.to: [2100, 1500]
  units.Davis.orders.1.face.toward: [2100, 1470]
  units.Davis.orders.2.march.to: [2100, 1470]
  units.Lowrance.orders.1.face.toward: [2100, 1340]
  units.Lowrance.orders.2.march.to: [2100, 1340]
  units.Marshall.orders.1.face.toward: [2100, 1360]
  units.Marshall.orders.2.march.to: [2100, 1360]
  units.Fry.orders.1.face.toward: [2100, 1280]
  units.Fry.orders.2.march.to: [2100, 1280]
  units.Armistead.orders.2.face.toward: [2100, 1230]
  units.Armistead.orders.3.march.to: [2100, 1230]
  units.Garnett.orders.2.face.toward: [2100, 1180]
  units.Garnett.orders.3.march.to: [2100, 1180]
  units.Kemper.orders.2.face.toward: [2100, 1090]
  units.Kemper.orders.3.march.to: [2100, 1090]
  units.Lang.orders.1.face.toward: [2100, 1000]
  units.Lang.orders.2.march.to: [2100, 1000]
  units.Wilcox.orders.1.face.toward: [2100, 1000]
  units.Wilcox.orders.2.march.to: [2100, 1000]

variants:
  straight: {set: *straight}
  plan: {set: *plan}
  reply: {set: {<<: [*plan, *reply]}}
  sight: {set: *sight}
  sight-plan: {set: {<<: [*sight, *sight-plan]}}
  sight-reply: {set: {<<: [*sight, *sight-plan, *sight-reply]}}
  sight-first-plan: {set: {<<: [*sight, *plan]}}
  # Does the plan win by the clock?
  prompt-plan: {set: {<<: *plan, units.attacker.orders.0.wait.until: 0}}
  late-plan: {set: {<<: *plan, units.attacker.orders.0.wait.until: 600}}
  longer: {set: {time.duration: 80 min}}
  longer-plan: {set: {<<: *plan, time.duration: 80 min}}
  # Or by keeping outside the fixed sectors of the Union's guns?
  turning: {set: {batteries.defender.orders: [face: enemy]}}
  turning-plan: {set: {<<: *plan, batteries.defender.orders: [face: enemy]}}
