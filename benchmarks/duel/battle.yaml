# Two lines trade fire for a minute: a case that takes next to no time to solve.
name: volleys
grid: {nx: 100, ny: 120, spacing: 8}
time: {step: 1, duration: 60}
sides: {attacker: North, defender: South}
model: {close_combat: 0, fire_area: 1.0e+6}
units:
  - {name: Foot, side: North, strength: 1400, morale: 10, position: [400, 570], bearing: 180, shape: {front: 55, depth: 22}}
  - {name: Guards, side: South, strength: 1000, morale: 10, position: [400, 380], bearing: 0, shape: {front: 55, depth: 22}}
