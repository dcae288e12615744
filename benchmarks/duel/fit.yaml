scenario: battle.yaml
cases: 30
perturb:
  - {name: rate, target: model.infantry_fire, set: {uniform: [3, 13]}}
  - {name: foot, target: units.Foot.strength, set: {uniform: [900, 1900]}}
fit:
  observed:
    attacker_casualties: {value: 150, sd: 6}
    defender_casualties: {value: 150, sd: 6}
