# Bunker Hill, 17 June 1775, as an example of troops that react.
# The ground is invented, and the strengths are round numbers. Nothing here is fitted to the record.
name: Bunker Hill (invented ground)
grid: {nx: 188, ny: 161, spacing: 8}
time: {step: 1, duration: 70 min}
solver: {stepping: adaptive}
sides: {attacker: British, defender: American}
# Muskets are deadly only at short range, the guns do little, and regulars soon form again.
model:
  rules: extended
  infantry_range: 50
  infantry_fire: 12
  artillery_fire: 30
  recovery: 0.002
  surrender: 0.001

terrain:
  elevation: heights.csv
  features: features.geojson
  kinds:
    earthwork: {going: 0.2, scale: 14, cover: 0.8}
    rail_fence: {going: 0.25, scale: 14, cover: 0.5}
    water: {going: 0}
    town: {going: 0.4}
    marsh: {going: 0.3}

measures:
  redoubt_taken:
    men: {units: British, steady: true, inside: [[650, 490], [750, 490], [750, 590], [650, 590]]}
    at_least: 200
victory: {attacker_wins: redoubt_taken}

x-british: &british {side: British, morale: 0.5, bearing: W, hold_fire: 150, shape: {front: 36, depth: 14}}
x-american: &american {side: American, morale: 1.0, hold_fire: 90, fire_rate: 60, retreat_to: [330, 940]}

units:
  # A unit that is thrown back runs toward where it began, rallies, and takes up its march again.
  - <<: *british
    name: Pigot
    strength: 1000
    position: [1100, 480]
    retreat_to: [1100, 480]
    orders: [march: {to: [700, 542]}, face: enemy]
  - <<: *british
    name: Grenadiers
    strength: 900
    position: [1100, 640]
    retreat_to: [1100, 640]
    orders: [march: {to: [710, 630]}, face: enemy]
  - <<: *british
    name: Light Infantry
    strength: 400
    position: [1090, 780]
    retreat_to: [1090, 780]
    shape: {front: 20, depth: 14}
    orders: [march: {to: [690, 880]}, face: enemy]
  - <<: *american
    name: Prescott
    strength: 400
    position: [712, 542]
    bearing: E
    shape: {front: 14, depth: 10}
    ammunition: 6 min
    reactions:
      - when: {all: [ammunition: 0, enemy_within: 70]}
        orders: [march: {to: [330, 940], speed: 1.2, halt_within: 0}]
  - <<: *american
    name: Breastwork
    strength: 400
    position: [728, 630]
    bearing: E
    shape: {front: 28, depth: 10}
    ammunition: 6 min
    reactions:
      - when: {all: [ammunition: 0, enemy_within: 70]}
        orders: [march: {to: [360, 980], speed: 1.2, halt_within: 0}]
  - <<: *american
    name: Stark
    strength: 700
    position: [686, 880]
    bearing: 105
    shape: {front: 40, depth: 10}
    reactions:
      - when: {approach: {units: British, to: [700, 542], within: 30}}
        orders: [march: {to: [420, 1020], speed: 1.0, halt_within: 0}]

batteries:
  - {name: Ships, side: British, guns: 10, position: [950, 70], bearing: NW}
  - {name: Field guns, side: British, guns: 6, position: [1180, 570], bearing: W, ammunition: 10 min}
