# The search of plan.yaml, made anew with sight, cover and guns. See docs/findings.md.
extends: plan.yaml
cases: 4500
seed: 24

# As in baseline/history.yaml.
set:
  model.line_of_sight: all
  model.gun_losses: true
  terrain.kinds.woods.height: 15
  terrain.kinds.woods.cover: 0.3
  terrain.kinds.building.height: 6
  terrain.kinds.building.cover: 0.5
  terrain.kinds.stone_wall.cover: 0.6
  batteries.attacker.ammunition: 10 min
