# armies.yaml on perfectly flat, open ground.
# README.md in this folder says where each input comes from.
name: armies-flat
grid: {nx: 384, ny: 309, spacing: 8, origin: {lat: 39.80203, lon: -77.25957}}
time: {step: 1, duration: 3600}
solver: {stepping: lean}
sides: {attacker: Confederate, defender: Union}
model: {infantry_fire: 2, artillery_fire: 4, fire_area: 8.3e+6, rally: true}

units:
  - name: Union army
    side: Union
    strength: 8036
    morale: 1.0
    position: [2130, 1150]
    bearing: 270
    shape: {front: 300, depth: 40}
    orders:
      - wait: {enemy_within: 500}
      - face: {toward: [2030, 1150]}
      - march: {to: [2030, 1150]}
      - face: enemy
  - name: Confederate army
    side: Confederate
    strength: 11481
    morale: 1.0
    position: [1030, 1300]
    bearing: 90
    shape: {front: 300, depth: 40}
    orders:
      - face: {toward: [1920, 1150]}
      - march: {to: [1920, 1150]}
      - face: enemy

batteries:
  - {name: Union artillery, side: Union, guns: 95, position: [2130, 1150], bearing: 270}
  - {name: Confederate artillery, side: Confederate, guns: 86, position: [880, 1300], bearing: 90}
