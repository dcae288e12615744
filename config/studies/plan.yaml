# The best Confederate plan for 3 July, with the same men, on troops that react.
# It is the second link of the chain that plan-paper.yaml ends. See docs/findings.md.
builds_on: july3-extended.yaml
cases: 3600
seed: 21

set:
  # Long enough for the fighting to die down, so that a late start cannot pay by the clock.
  time.duration: 100 min
  # Two flaws that a massed attack shows: brigades on one spot all fire, and guns fight on in their midst.
  model.firers_per_metre: 8  # about five ranks
  model.abandon_within: 100

# What no commander could know, besides the constants that the fit leaves unsure.
perturb:
  - {target: units.*.strength, scale: {uniform: [0.85, 1.15]}}
  - {target: units.*.morale, scale: {uniform: [0.8, 1.2]}}
  - {target: units.attacker.march_speed, scale: {uniform: [0.9, 1.1]}}
  - {target: units.attacker.orders.*.march.to.y, add: {normal: {sd: 40}}}

# 700 m of the Union line about the Angle, and the crest behind it.
x-ridge: &ridge [[1985, 900], [2300, 900], [2300, 1600], [2055, 1600], [2055, 1300], [1985, 1300]]
measures:
  on_ridge: &on_ridge {men: {units: attacker, steady: true, inside: *ridge}}
  lodged: {<<: *on_ridge, at_least: 1000}
  on_ridge_sooner: {men: {units: attacker, steady: true, inside: *ridge, at: 80 min}}
  defenders: {men: {units: defender, steady: true, inside: *ridge}}
# Broken brigades have rallied by the end, so the paper's criterion would call any charge a victory.
victory: {attacker_wins: lodged}

search:
  maximise: on_ridge
  choose:
    - name: Pickett's start
      set: [0, 15 min]
      target:
        - units.Armistead.orders.0.wait.time
        - units.Garnett.orders.0.wait.time
        - units.Kemper.orders.0.wait.time
    - name: Pettigrew's start
      set: [0, 15 min]
      target:
        - units.Brockenbrough.orders.0.wait.time
        - units.Davis.orders.0.wait.time
        - units.Marshall.orders.0.wait.time
        - units.Fry.orders.0.wait.time
    - name: Trimble's start
      set: [0, 15 min]
      target: [units.Lane.orders.0.wait.time, units.Lowrance.orders.0.wait.time]
    - name: Wilcox's and Lang's call
      set: [0, 30 min]
      target: [units.Wilcox.orders.0.wait.any.0.time, units.Lang.orders.0.wait.any.0.time]
    # Each brigade's goal along the Union front, so that nobody is sent round its end.
    - {name: Brockenbrough's goal, target: units.Brockenbrough.orders.2.march.to.y, set: &front [500, 1650]}
    - {name: Davis's goal, target: units.Davis.orders.2.march.to.y, set: *front}
    - {name: Marshall's goal, target: units.Marshall.orders.2.march.to.y, set: *front}
    - {name: Fry's goal, target: units.Fry.orders.2.march.to.y, set: *front}
    - {name: Lane's goal, target: units.Lane.orders.2.march.to.y, set: *front}
    - {name: Lowrance's goal, target: units.Lowrance.orders.2.march.to.y, set: *front}
    - {name: Lang's goal, target: units.Lang.orders.3.march.to.y, set: *front}
    - {name: Wilcox's goal, target: units.Wilcox.orders.3.march.to.y, set: *front}
    - {name: Armistead's goal, target: units.Armistead.orders.4.march.to.y, set: *front}
    - {name: Garnett's goal, target: units.Garnett.orders.4.march.to.y, set: *front}
    - {name: Kemper's goal, target: units.Kemper.orders.4.march.to.y, set: *front}
