# The ensemble of Poggie, Matei and Kirchubel: the baseline and 1000 perturbations of it.
# docs/reference/study-keys.md explains the keys.
scenario: ../../baseline/brigades.yaml
cases: 1000
seed: 0

perturb:
  - {group: unit positions, target: units.*.position, add: {normal: {sd: 100}}}
  - {group: goals, target: units.*.orders.*.march.to, add: {normal: {sd: 100}}}
  - {group: battery positions, target: batteries.*.position, add: {normal: {sd: 100}}}

  - group: unit bearings
    target: [units.*.bearing, units.*.orders.*.face, units.*.orders.*.march.bearing]
    add: {normal: {sd: 10}}
  - {group: battery bearings, target: batteries.*.bearing, add: {normal: {sd: 10}}}

  - group: shapes
    target: [units.*.shape, units.*.orders.*.march.shape]
    scale: {uniform: [0.8, 1.2]}
  # The paper's "morale parameters", read as one factor a side and one for the losses that break it.
  - {group: morale, target: units.*.morale, scale: {uniform: [0.8, 1.2]}, draw: side}
  - {group: morale, target: model.reference_losses, scale: {uniform: [0.8, 1.2]}, draw: once}
  - {group: marching speeds, target: units.*.march_speed, scale: {uniform: [0.8, 1.2]}}
  - {group: strengths, target: units.*.strength, scale: {uniform: [0.8, 1.2]}, draw: side}

  - {group: close combat, target: model.close_combat, scale: {uniform: [0.5, 2]}, draw: once}
  - group: rates of fire
    target: [model.infantry_fire, model.artillery_fire]
    scale: {uniform: [0.5, 2]}
    draw: once
  - group: ranges
    target: [model.infantry_range, model.artillery_range]
    scale: {uniform: [0.5, 2]}
    draw: once

victory: {attacker_at_most: 0.1, conclusive_at_least: 0.5}

# Ground held: steady attackers on Cemetery Ridge, around the Angle, at the end.
measures:
  holding: &holding
    men: {units: attacker, steady: true, inside: [[1950, 900], [2400, 900], [2400, 1600], [1950, 1600]]}
  breakthrough: {<<: *holding, at_least: 1000}
