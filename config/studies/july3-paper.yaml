# Fits the paper's rules to the same record of 3 July, for a fair comparison. See docs/history.md.
extends: july3-record.yaml
cases: 1200
seed: 1863

set:
  # The paper's rules, in place of ours.
  model.line_of_sight: none
  model.edge_depth: 25
  model.sight_lag: 0.004
  model.gun_losses: false
  model.retreat_speed: null
  model.halt_within: 0
  model.engage: false
  model.lead: null
  model.retreating_fire: 1
  model.fugitive_range: null
  model.surrender: 0
  model.recovery: 0
  model.rally_morale: 0
  model.screening: 0
  model.fire_spread: 0
  model.flank_shock: 0
  model.panic: 0
  units.*.retreat_to: null
  units.*.pursuit: null

perturb:
  - {target: model.infantry_fire, set: {log_uniform: [1, 32]}}
  - {target: model.artillery_fire, set: {log_uniform: [8, 160]}}
  - {target: model.close_combat, set: {log_uniform: [0.001, 0.1]}}
  - {target: model.reference_losses, set: {uniform: [0.15, 0.8]}}
  - {target: model.infantry_range, set: {log_uniform: [50, 200]}}
  - {target: model.artillery_range, set: {log_uniform: [600, 2400]}}
  - {target: model.morale_boost, set: {uniform: [0, 1]}}
