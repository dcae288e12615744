# The best Confederate plan with the same men, under the paper's uncertainty. See docs/findings.md.
extends: paper.yaml
cases: 6000
seed: 21

# The baseline's orders, with a start time for Pettigrew's and Trimble's brigades.
set:
  units.Brockenbrough.orders:
    - wait: {until: 0}
    - face: {toward: [1585, 1650]}
    - march: {to: [1585, 1650]}
    - face: enemy
  units.Lane.orders:
    - wait: {until: 0}
    - face: {toward: [1585, 1520]}
    - march: {to: [1585, 1520]}
    - face: enemy
  units.Davis.orders:
    - wait: {until: 0}
    - face: {toward: [1965, 1470]}
    - march: {to: [1965, 1470]}
    - face: enemy
  units.Lowrance.orders:
    - wait: {until: 0}
    - face: {toward: [1580, 1340]}
    - march: {to: [1580, 1340]}
    - face: enemy
  units.Marshall.orders:
    - wait: {until: 0}
    - face: {toward: [1955, 1360]}
    - march: {to: [1955, 1360]}
    - face: enemy
  units.Fry.orders:
    - wait: {until: 0}
    - face: {toward: [1895, 1280]}
    - march: {to: [1895, 1280]}
    - face: enemy

# The ridge begins at the Union line. The area of `holding` takes in ground in front of it too.
x-ridge: &ridge [[1985, 900], [2400, 900], [2400, 1600], [2055, 1600], [2055, 1300], [1985, 1300]]
measures:
  on_ridge: &on_ridge {men: {units: attacker, steady: true, inside: *ridge}}
  lodged: {<<: *on_ridge, at_least: 1000}
  defenders: {men: {units: defender, steady: true, inside: *ridge}}

search:
  maximise: on_ridge
  choose:
    # Pickett's division steps off at once, and so starts the hour. If all could wait, they would,
    # only so that the battle should end before they break.
    - {target: units.attacker.orders.0.wait.until, set: [0, 600]}
    # From halfway across the valley to just behind the Union line.
    - set: [1500, 2200]
      target:
        - units.Brockenbrough.orders.2.march.to.x
        - units.Davis.orders.2.march.to.x
        - units.Marshall.orders.2.march.to.x
        - units.Fry.orders.2.march.to.x
        - units.Lane.orders.2.march.to.x
        - units.Lowrance.orders.2.march.to.x
        - units.Lang.orders.2.march.to.x
        - units.Wilcox.orders.2.march.to.x
        - units.Armistead.orders.3.march.to.x
        - units.Garnett.orders.3.march.to.x
        - units.Kemper.orders.3.march.to.x
    # The front of the charge's own goals, so that nobody is sent round the line's end.
    - set: [500, 1650]
      target:
        - units.Brockenbrough.orders.2.march.to.y
        - units.Davis.orders.2.march.to.y
        - units.Marshall.orders.2.march.to.y
        - units.Fry.orders.2.march.to.y
        - units.Lane.orders.2.march.to.y
        - units.Lowrance.orders.2.march.to.y
        - units.Lang.orders.2.march.to.y
        - units.Wilcox.orders.2.march.to.y
        - units.Armistead.orders.3.march.to.y
        - units.Garnett.orders.3.march.to.y
        - units.Kemper.orders.3.march.to.y
