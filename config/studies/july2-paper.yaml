# 2 July by the paper's rules, with the constants that 3 July gave them.
extends: july2-errors.yaml
builds_on: july3-paper.yaml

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
