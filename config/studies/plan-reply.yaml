# The Union's best reply to that plan: where its brigades move once the enemy is near, and when the
# six on its left counter-attack along the ridge.
builds_on: plan.yaml
cases: 1500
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
    - {name: Willard's shift, target: units.Willard.orders.1.march.to.y, add: &along [-500, 500]}
    - {name: Smyth's shift, target: units.Smyth.orders.1.march.to.y, add: *along}
    - {name: Webb's shift, target: units.Webb.orders.1.march.to.y, add: *along}
    - {name: Hall's shift, target: units.Hall.orders.1.march.to.y, add: *along}
    - {name: Harrow's shift, target: units.Harrow.orders.1.march.to.y, add: *along}
    - {name: Stone's shift, target: units.Stone.orders.1.march.to.y, add: *along}
    - {name: Stannard's shift, target: units.Stannard.orders.1.march.to.y, add: *along}
    - {name: Cross's post, target: units.Cross.orders.1.march.to.y, set: [400, 1600]}
    - {name: Kelly's post, target: units.Kelly.orders.1.march.to.y, set: [400, 1600]}
    - name: counter-attack's start
      set: [20 min, 60 min]
      target: units.defender.reactions.1.when.time
    - name: counter-attack's goal
      set: [900, 1600]
      target: units.defender.reactions.1.orders.1.march.to.y
