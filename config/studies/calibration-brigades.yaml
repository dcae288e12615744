# Fits the brigade level's open inputs to the paper's case 0. See docs/validation.md.
scenario: ../../baseline/brigades.yaml
cases: 1600
seed: 1

# What the shifts are measured from, so that the fit does not depend on its own result.
set:
  solver.stepping: adaptive  # as when the baseline was chosen
  # Each brigade's start, as estimated.
  units.8 OH / 126 NY.position.x: 1920
  units.Willard.position.x: 2125
  units.Smyth.position.x: 2125
  units.Webb.position.x: 2055
  units.Hall.position.x: 2060
  units.Stone.position.x: 2070
  units.Harrow.position.x: 2065
  units.Stannard.position.x: 2040
  units.Cross.position.x: 2115
  units.Kelly.position.x: 2140
  units.Brockenbrough.position.x: 1000
  units.Lane.position.x: 800
  units.Davis.position.x: 960
  units.Lowrance.position.x: 780
  units.Marshall.position.x: 920
  units.Fry.position.x: 890
  units.Armistead.position.x: 870
  units.Garnett.position.x: 1020
  units.Kemper.position.x: 1000
  units.Lang.position.x: 1080
  units.Wilcox.position.x: 1060
  # Each attacker's point on the Union line.
  units.Fry.orders.0.face.toward.x: 1995
  units.Fry.orders.1.march.to.x: 1995
  units.Armistead.orders.2.face.toward.x: 1990
  units.Armistead.orders.3.march.to.x: 1990
  units.Garnett.orders.2.face.toward.x: 1995
  units.Garnett.orders.3.march.to.x: 1995
  units.Kemper.orders.2.face.toward.x: 2000
  units.Kemper.orders.3.march.to.x: 2000
  units.Davis.orders.0.face.toward.x: 2065
  units.Davis.orders.1.march.to.x: 2065
  units.Marshall.orders.0.face.toward.x: 2055
  units.Marshall.orders.1.march.to.x: 2055
  units.Brockenbrough.orders.0.face.toward.x: 2065
  units.Brockenbrough.orders.1.march.to.x: 2065
  units.Lane.orders.0.face.toward.x: 2065
  units.Lane.orders.1.march.to.x: 2065
  units.Lowrance.orders.0.face.toward.x: 2060
  units.Lowrance.orders.1.march.to.x: 2060
  units.Lang.orders.1.face.toward.x: 2000
  units.Lang.orders.2.march.to.x: 2000
  units.Wilcox.orders.1.face.toward.x: 2055
  units.Wilcox.orders.2.march.to.x: 2055

perturb:
  - {name: fire area, target: model.fire_area, set: {log_uniform: [8e6, 1.6e7]}}
  - {name: front, target: units.*.shape.front, set: {uniform: [40, 65]}}
  - {name: Confederate starts, target: units.attacker.position.x, add: {uniform: [0, 120]}}
  - {name: Union starts, target: units.defender.position.x, add: {uniform: [20, 120]}}
  - name: centre goals
    target:
      - units.Fry.orders.1.march.to.x
      - units.Armistead.orders.3.march.to.x
      - units.Garnett.orders.3.march.to.x
      - units.Kemper.orders.3.march.to.x
    add: {uniform: [-150, -80]}
  - name: wing goals
    target:
      - units.Davis.orders.1.march.to.x
      - units.Marshall.orders.1.march.to.x
    add: {uniform: [-320, -210]}
  - name: north goals
    target:
      - units.Brockenbrough.orders.1.march.to.x
      - units.Lane.orders.1.march.to.x
      - units.Lowrance.orders.1.march.to.x
    add: {uniform: [-330, -220]}
  - name: south goals
    target:
      - units.Lang.orders.2.march.to.x
      - units.Wilcox.orders.2.march.to.x
    add: {uniform: [-295, -230]}

measures:
  Armistead to the Angle: {approach: {units: Armistead, to: &angle [1985, 1265], at: 35 min}}
  Garnett to the Angle: {approach: {units: Garnett, to: *angle, at: 35 min}}
  Fry to the Angle: {approach: {units: Fry, to: *angle, at: 35 min}}
  Lane to the enemy: {approach: {units: Lane, to_units: defender, at: 40 min}}
  Lowrance to the enemy: {approach: {units: Lowrance, to_units: defender, at: 40 min}}
  north flank: {move_time: {units: 8 OH / 126 NY, distance: 10}}
  south flank: {move_time: {units: Stannard, distance: 10}}
  contact: {loss_time: {units: "*", men: 50, cause: close}}
  withdrawal: {break_time: {units: attacker}}
  in retreat: {retreating: {units: attacker, count: units, at: 43 min}}
  over the line:
    men:
      units: attacker
      steady: true
      at: 43 min
      inside: [[2080, 390], [2010, 880], [1995, 1220], [2065, 1360], [2065, 1700], [3000, 1700], [3000, 390]]

# The paper's figures, and its account of the charge. The errors are ours.
fit:
  observed:
    defender_casualties: {value: 2534, sd: 60}
    attacker_casualties: {value: 3620, sd: 90}
    Armistead to the Angle: {at_most: 100, sd: 10}
    Garnett to the Angle: {at_most: 100, sd: 10}
    Fry to the Angle: {at_most: 100, sd: 10}
    Lane to the enemy: {at_most: 300, sd: 10}
    Lowrance to the enemy: {at_most: 300, sd: 10}
    north flank: {between: [14 min, 22 min]}
    south flank: {between: [14 min, 22 min]}
    contact: {between: [21 min, 29 min]}
    withdrawal: {between: [29 min, 37 min]}
    in retreat: {at_least: 0.34, sd: 0.03}
    over the line: {at_most: 1000, sd: 200}
