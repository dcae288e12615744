# The Union's best reply to that plan: where its brigades move once the enemy is near.
builds_on: plan.yaml
cases: 2400
seed: 22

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
