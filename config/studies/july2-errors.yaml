# The sources' errors of position, strength and time on 2 July, which july2-extended.yaml and
# july2-paper.yaml add to the draws of a posterior. See docs/history.md.
scenario: ../../baseline/july2/battle.yaml
cases: 300
seed: 1863

perturb:
  # Reports differ by up to 100 minutes, but agree better on the sequence. So one factor stretches
  # the whole day's clock, and each time has a smaller one of its own.
  - name: clock
    group: times
    target: &times
      - units.*.orders.*.wait.time
      - units.*.orders.*.wait.for
      - units.G. T. Anderson.arrives
      - units.Benning.arrives
      - units.Kershaw.arrives
      - units.Barksdale.arrives
      - units.Vincent.arrives
      - units.Tilton.arrives
      - units.Sweitzer.arrives
      - units.Weed.arrives
      - units.Burbank.arrives
      - units.Day.arrives
      - units.McCandless.arrives
      - units.Fisher.arrives
      - units.Nevin.arrives
      - batteries.Hazlett.arrives
      - batteries.Gibbs.arrives
      - batteries.Watson.arrives
      - batteries.Dow.arrives
      - batteries.Weir.arrives
    scale: {uniform: [0.8, 1.2]}
  - {label: own, group: times, target: *times, scale: {uniform: [0.9, 1.1]}}
  # No order gave coordinates, and no error is stated for them. This one is ours.
  - {group: waypoints, target: units.*.orders.*.march.to, add: {normal: {sd: 50}}}
  # A position's stated error is taken as two standard deviations.
  - group: positions
    add: {normal: {sd: 15}}
    truncate: true
    target:
      - batteries.Smith.position
      - batteries.Smith's rear section.position
      - batteries.Winslow.position
      - batteries.Bigelow.position
  - group: positions
    add: {normal: {sd: 25}}
    truncate: true
    target:
      - batteries.Ross.position
      - batteries.Wingfield.position
      - batteries.Hazlett.position
      - batteries.Watson.position
  - group: positions
    add: {normal: {sd: 40}}
    truncate: true
    target:
      - batteries.Brown.position
  - group: positions
    add: {normal: {sd: 50}}
    truncate: true
    target:
      - units.Kershaw.position
      - units.Barksdale.position
      - units.Wofford.position
      - units.Graham.position
      - units.Ward.position
      - units.de Trobriand.position
      - "units.de Trobriand: 40 NY.position"
      - units.Carr.position
      - units.Hall.position
      - units.Webb.position
      - units.Smyth.position
      - batteries.Alexander.position
      - batteries.Phillips.position
      - batteries.Clark.position
      - batteries.Bucklyn.position
      - batteries.Thomas.position
  - group: positions
    add: {normal: {sd: 75}}
    truncate: true
    target:
      - units.Robertson.position
      - units.Semmes.position
      - units.Lang.position
      - units.Wright.position
      - units.Brewster.position
      - "units.Brewster: 73 NY.position"
      - batteries.Cabell.position
      - batteries.Hart.position
      - batteries.Ames.position
      - batteries.Thompson.position
      - batteries.Turnbull.position
      - batteries.Gibbs.position
  - group: positions
    add: {normal: {sd: 100}}
    truncate: true
    target:
      - units.Law.position
      - units.G. T. Anderson.position
      - units.Benning.position
      - units.Wilcox.position
      - units.Posey.position
      - units.Kelly.position
      - units.Harrow.position
      - "units.Harrow: 1 MN.position"
      - "units.Harrow: 15 MA, 82 NY.position"
      - batteries.Patterson.position
      - batteries.Dow.position
      - batteries.Rorty.position
      - batteries.Cushing.position
      - batteries.Arnold.position
      - batteries.Woodruff.position
  - group: positions
    add: {normal: {sd: 125}}
    truncate: true
    target:
      - "units.Burling: 2 NH, 7 NJ.position"
      - "units.Burling: 5 NJ.position"
      - "units.Burling: 6 NJ.position"
      - "units.Burling: 8 NJ, 115 PA.position"
      - units.Cross.position
      - units.Zook.position
      - units.Brooke.position
      - batteries.Henry.position
      - batteries.Seeley.position
      - batteries.Weir.position
  - group: positions
    add: {normal: {sd: 150}}
    truncate: true
    target:
      - units.Nevin.position
  - group: positions
    add: {normal: {sd: 200}}
    truncate: true
    target:
      - units.Willard.position
  - group: positions
    add: {normal: {sd: 250}}
    truncate: true
    target:
      - units.Vincent.position
      - units.Tilton.position
      - units.Sweitzer.position
      - units.Weed.position
      - units.Burbank.position
      - units.Day.position
      - units.McCandless.position
      - units.Fisher.position
  - {group: strengths, target: units.Law.strength, add: {uniform: [-429, 0]}}
  - {group: strengths, target: units.Robertson.strength, add: {uniform: [-629, 0]}}
  - {group: strengths, target: units.G. T. Anderson.strength, add: {uniform: [0, 377]}}
  - {group: strengths, target: units.Benning.strength, add: {uniform: [0, 84]}}
  - {group: strengths, target: units.Kershaw.strength, add: {uniform: [-379, 0]}}
  - {group: strengths, target: units.Semmes.strength, add: {uniform: [-130, 0]}}
  - {group: strengths, target: units.Barksdale.strength, add: {uniform: [-17, 0]}}
  - {group: strengths, target: units.Wofford.strength, add: {uniform: [-278, 0]}}
  - {group: strengths, target: units.Wilcox.strength, add: {uniform: [0, 56]}}
  - {group: strengths, target: units.Lang.strength, add: {uniform: [-39, 0]}}
  - {group: strengths, target: units.Wright.strength, add: {uniform: [-129, 71]}}
  - {group: strengths, target: units.Posey.strength, add: {uniform: [-168, 0]}}
  - {group: strengths, target: units.Graham.strength, add: {uniform: [0, 1]}}
  - {group: strengths, target: units.Ward.strength, add: {uniform: [-681, 0]}}
  - {group: strengths, target: units.Carr.strength, add: {uniform: [0, 2]}}
  - {group: strengths, target: units.Brewster.strength, add: {uniform: [0, 3]}}
  - {group: strengths, target: units.Vincent.strength, add: {uniform: [-335, 1]}}
  - {group: strengths, target: units.Sweitzer.strength, add: {uniform: [0, 412]}}
  - {group: strengths, target: units.Weed.strength, add: {uniform: [-10, 0]}}
  - {group: strengths, target: units.Burbank.strength, add: {uniform: [-52, 6]}}
  - {group: strengths, target: units.Day.strength, add: {uniform: [0, 23]}}
  - {group: strengths, target: units.McCandless.strength, add: {uniform: [-2, 0]}}
  - {group: strengths, target: units.Fisher.strength, add: {uniform: [-7, 0]}}
  - {group: strengths, target: units.Nevin.strength, add: {uniform: [-49, 0]}}
  - {group: strengths, target: units.Cross.strength, add: {uniform: [-70, 0]}}
  - {group: strengths, target: units.Zook.strength, add: {uniform: [0, 5]}}
  - {group: strengths, target: units.Harrow.strength, add: {uniform: [0, 47]}}
  - {group: strengths, target: units.Hall.strength, add: {uniform: [-50, 0]}}
  - {group: strengths, target: units.Webb.strength, add: {uniform: [0, 45]}}
  - {group: strengths, target: units.Smyth.strength, add: {uniform: [0, 123]}}
  - {group: strengths, target: units.Willard.strength, add: {uniform: [0, 4]}}
