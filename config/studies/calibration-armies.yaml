# Fits the army level's open inputs to the paper's casualties and events. See docs/validation.md.
scenario: ../../baseline/armies.yaml
cases: 160
seed: 1
set:
  solver.stepping: adaptive  # as when the baseline was chosen

perturb:
  - {name: fire area, target: model.fire_area, set: {log_uniform: [6e6, 1.4e7]}, draw: once}
  - {name: open going, target: terrain.open_ground, set: {uniform: [0.65, 1]}, draw: once}
  - {name: start, target: units.attacker.position.x, set: {uniform: [880, 1130]}, draw: once}
  - name: goal
    target: units.attacker.orders.1.march.to.x
    set: {uniform: [1880, 1990]}
    draw: once

variants:
  flat: {set: {terrain: null}}

measures:
  road:
    arrival_time:
      units: attacker
      inside: [[1477, 832], [1662, 1046], [1772, 1262], [1937, 1550], [3000, 1550], [3000, 832]]
  contact: {loss_time: {units: "*", men: 50, cause: close}}
  retreat: {break_time: {units: attacker}}

# The paper's figures. The intervals are ours.
fit:
  observed:
    defender_casualties: {value: 1736, sd: 35}
    attacker_casualties: {value: 6115, sd: 120}
    flat/defender_casualties: {value: 1945, sd: 40}
    flat/attacker_casualties: {value: 5819, sd: 115}
    road: {between: [960, 1440]}
    contact: {between: [1560, 2040]}
