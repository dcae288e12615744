# Learns eight constants of `rules: extended` from the record of 3 July. See docs/history.md.
extends: july3-record.yaml
cases: 1200
seed: 1863

perturb:
  - {target: model.infantry_fire, set: {log_uniform: [1, 32]}}
  - {target: model.artillery_fire, set: {log_uniform: [8, 160]}}
  - {target: model.close_combat, set: {log_uniform: [0.001, 0.1]}}
  - {target: model.reference_losses, set: {uniform: [0.15, 0.8]}}
  - {target: model.halt_within, set: {uniform: [30, 180]}}
  - {target: model.surrender, set: {log_uniform: [0.0005, 0.03]}}
  - {target: model.flank_shock, set: {uniform: [0, 1]}}
  - {target: model.panic, set: {uniform: [0, 1]}}
