# The Union's best reply to that plan: where its brigades move once the enemy is near, and when the
# six on its left counter-attack along the ridge.
builds_on: plan.yaml
cases: 2400
seed: 22

# In the unchanged battle the counter-attack comes too late to matter.
x-too-late: &too_late {time: 99 min}
set:
  units.Stannard.reactions:
    - {when: {breaks: Stannard}, orders: [face: enemy]}
    - when: *too_late
      orders: [face: {toward: [1950, 1250]}, march: {to: [1950, 1250]}, face: enemy]
  units.Hall.reactions:
    - {when: {breaks: Hall}, orders: [face: enemy]}
    - when: *too_late
      orders: [face: {toward: [2050, 1250]}, march: {to: [2050, 1250]}, face: enemy]
  units.Harrow.reactions:
    - {when: {breaks: Harrow}, orders: [face: enemy]}
    - when: *too_late
      orders: [face: {toward: [2150, 1250]}, march: {to: [2150, 1250]}, face: enemy]
  units.Stone.reactions:
    - {when: {breaks: Stone}, orders: [face: enemy]}
    - when: *too_late
      orders: [face: {toward: [2250, 1250]}, march: {to: [2250, 1250]}, face: enemy]
  units.Cross.reactions:
    - {when: {breaks: Cross}, orders: [face: enemy]}
    - when: *too_late
      orders: [face: {toward: [2100, 1250]}, march: {to: [2100, 1250]}, face: enemy]
  units.Kelly.reactions:
    - {when: {breaks: Kelly}, orders: [face: enemy]}
    - when: *too_late
      orders: [face: {toward: [2200, 1250]}, march: {to: [2200, 1250]}, face: enemy]

search:
  minimise: on_ridge
  choose:
    - name: alarm
      set: [400, 1000]
      target: units.defender.orders.0.wait.enemy_within
    - add: [-500, 500]
      target:
        - units.Willard.orders.1.march.to.y
        - units.Smyth.orders.1.march.to.y
        - units.Webb.orders.1.march.to.y
        - units.Hall.orders.1.march.to.y
        - units.Harrow.orders.1.march.to.y
        - units.Stone.orders.1.march.to.y
        - units.Stannard.orders.1.march.to.y
    - set: [400, 1600]
      target: [units.Cross.orders.1.march.to.y, units.Kelly.orders.1.march.to.y]
    - name: counter-attack's start
      set: [20 min, 60 min]
      target: units.defender.reactions.1.when.time
    - name: counter-attack's goal
      set: [900, 1600]
      target: units.defender.reactions.1.orders.1.march.to.y
