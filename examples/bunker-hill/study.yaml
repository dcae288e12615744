# How sure is that outcome, and what if the British had stayed in their boats?
scenario: battle.yaml
cases: 60

perturb:
  - {target: units.*.strength, scale: {uniform: [0.8, 1.2]}, draw: side}
  - {target: units.*.morale, scale: {uniform: [0.8, 1.2]}}
  - name: powder
    target: [units.Prescott.ammunition, units.Breastwork.ammunition]
    scale: {uniform: [0.5, 2]}

variants:
  in their boats: {set: {units.British.orders: []}}
