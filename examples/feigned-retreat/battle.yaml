# A feigned retreat. The battle is invented, and so is every number in it.
#
# Blue's screen falls back when Red comes on, and Red follows it east. Blue's ambush waits to the
# north of the road, holding its fire, and falls on Red's flank as he passes. No order names a time.
name: A feigned retreat (invented)
grid: {nx: 151, ny: 101, spacing: 8}
time: {step: 1, duration: 25 min}
sides: {attacker: Red, defender: Blue}
model: {rules: extended, fire_area: 3e6}
units:
  - name: Column
    side: Red
    strength: 900
    morale: 0.8
    position: [150, 300]
    bearing: E
    shape: {front: 40, depth: 16}
    march_speed: 0.8
    orders:
      - attack: Screen
      - march: {to: [1000, 300]}
  - name: Screen
    side: Blue
    strength: 200
    morale: 0.5
    position: [450, 300]
    bearing: W
    shape: {front: 40, depth: 12}
    orders:
      - wait: {enemy_within: 150}
      - march: {to: [950, 300], speed: 0.9, halt_within: 0}
      - face: enemy
  - name: Ambush
    side: Blue
    strength: 500
    morale: 0.9
    position: [800, 520]
    bearing: S
    shape: {front: 30, depth: 16}
    march_speed: 1.0
    hold_fire: 100
    orders:
      - wait: {approach: {units: Column, to: [800, 300], within: 120}}
      - attack: Column
measures:
  road_forced:
    men: {units: Red, steady: true, inside: [[850, 150], [1150, 150], [1150, 450], [850, 450]]}
    at_least: 450
victory: {attacker_wins: road_forced}
