"""One small battle, written in YAML and as tables."""

SETTING = """\
name: ford
grid: {nx: 300, ny: 200, spacing: 8, origin: {lat: 45, lon: 7}}
time: {step: 1, duration: 600}
sides: {attacker: Red, defender: Blue}
"""
BATTLE = (
    SETTING
    + """\
units:
  - name: Müller
    side: Red
    strength: 1163
    morale: 0.7
    position: [980.5, 780]
    bearing: 70
    shape: {front: 60, depth: 20}
    orders:
      - march: {to: [1450, 800]}
      - face: enemy
  - name: St. Cœur
    side: Blue
    strength: 900
    morale: 1
    position: [1800, 800]
    bearing: 270
    shape: {front: 50, depth: 25}
batteries:
  - {name: Mill, side: Blue, guns: 6, position: [1900, 900], bearing: 265.5}
"""
)
FROM_TABLES = SETTING + "units: units.csv\nbatteries: guns.csv\n"
UNITS = """\
name,side,strength,morale,x,y,bearing,front,depth,goal_x,goal_y,face
Müller,Red,1163,0.7,980.5,780,70,60,20,1450,800,enemy
St. Cœur,Blue,900,1,1800,800,270,50,25,,,
"""
GUNS = "name,side,guns,x,y,bearing\nMill,Blue,6,1900,900,265.5\n"
STUDY = """\
scenario: battle.yaml
cases: 12
perturb:
  - {target: units.*.strength, scale: {uniform: [0.8, 1.2]}, draw: side}
  - {target: units.Müller.position, add: {normal: {sd: 50}}}
variants:
  bold: {set: {units.Müller.morale: 1.5}}
"""


def edited(old, new, text=BATTLE):
    assert old in text
    return text.replace(old, new, 1)
