# The test against history: what the record leaves unsure. history-on.yaml and history-off.yaml
# add these draws to those of a fit's posterior. See docs/history.md.
scenario: ../../baseline/history.yaml
cases: 129
seed: 1863

perturb:
  - {target: units.*.strength, scale: {uniform: [0.85, 1.15]}}
  - {target: units.*.morale, scale: {uniform: [0.8, 1.2]}}
  - {target: units.*.shape, scale: {uniform: [0.8, 1.2]}}
  - {target: units.attacker.march_speed, scale: {uniform: [0.9, 1.1]}}
  - {target: units.attacker.position, add: {normal: {sd: 60}}}
  # Goals move only along the Union line, which is known better than anyone's place in it.
  - {target: units.attacker.orders.*.march.to.y, add: {normal: {sd: 50}}}
  - {target: units.defender.orders.*.march.to.y, add: {normal: {sd: 25}}}
  - {target: units.attacker.orders.*.wait.until, set: {uniform: [20 min, 39 min]}, draw: once}
