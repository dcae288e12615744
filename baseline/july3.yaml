# 3 July 1863 with the recorded strengths, and the orders as they were given. See docs/history.md.
# A strength marked "recorded" is from the sources that history-record.yaml credits. The others are
# the paper's.
name: 3 July
grid: {nx: 384, ny: 309, spacing: 8, origin: {lat: 39.80203, lon: -77.25957}}
time: {step: 1, duration: 60 min}
sides: {attacker: Confederate, defender: Union}
solver: {stepping: lean}
terrain:
  elevation: heights.csv
  features: features.geojson
  kinds:
    lane: {going: 1.0, scale: 10}
    fence_unknown: {going: 0.1, scale: 10}
    # Heights and cover are our reasoning, not measurements.
    woods: {height: 15, cover: 0.3}
    building: {height: 6, cover: 0.5}
    stone_wall: {cover: 0.6}

# What `rules: extended` advised when the prediction was made, spelled out so that it stays so.
model:
  close_combat: 0.033
  infantry_fire: 7.7
  artillery_fire: 114
  reference_losses: 0.32
  line_of_sight: all
  edge_depth: 50
  gun_losses: true
  sight_lag: 0.05
  retreat_speed: 1.2
  halt_within: 55
  engage: true
  lead: 25
  retreating_fire: 0
  fugitive_range: 150
  surrender: 0.0044
  recovery: 0.0005
  rally_morale: 0.4
  screening: 1
  fire_spread: 0.5
  flank_shock: 0.61
  panic: 0.31

# One doctrine serves both sides on both days.
x-brigade: &brigade
  morale: 1
  shape: {front: 70, depth: 20}
  march_speed: 1.0
  hold_fire: 400
  pursuit: 0
x-stand: &stand [face: enemy]  # once it has broken, it gives up its orders and holds where it rallies
x-battery: &battery
  hold_fire: 1500

# Lang and Wilcox are sent in when Pickett's division needs them.
x-support: &support
  any:
    - time: 30 min
    - breaks: &pickett [Armistead, Garnett, Kemper]
    - approach: {units: *pickett, to: [1985, 1265], within: 200}
# They turn back if they near the enemy and find nobody left to support.
x-too-late: &too_late
  all: [breaks: Armistead, breaks: Garnett, breaks: Kemper, enemy_within: 300]

units:
  - name: 8 OH / 126 NY
    <<: *brigade
    side: Union
    strength: 164  # recorded
    position: [1900, 1640]
    bearing: 290
    retreat_to: [2963, 1253]
    orders:
      - face: enemy
    reactions: [{when: {breaks: 8 OH / 126 NY}, orders: *stand}]
  - name: Willard
    <<: *brigade
    side: Union
    strength: 1030
    position: [2065, 1490]
    bearing: 270
    retreat_to: [2963, 1490]
    orders:
      - wait: {enemy_within: 800}
      - march: {to: [2065, 1490]}
      - face: enemy
    reactions: [{when: {breaks: Willard}, orders: *stand}]
  - name: Smyth
    <<: *brigade
    side: Union
    strength: 828
    position: [2065, 1360]
    bearing: 270
    retreat_to: [2963, 1360]
    orders:
      - wait: {enemy_within: 800}
      - march: {to: [2065, 1360]}
      - face: enemy
    reactions: [{when: {breaks: Smyth}, orders: *stand}]
  - name: Webb
    <<: *brigade
    side: Union
    strength: 940  # recorded
    position: [1995, 1220]
    bearing: 270
    retreat_to: [2963, 1220]
    orders:
      - wait: {enemy_within: 800}
      - march: {to: [1995, 1220]}
      - face: enemy
    reactions: [{when: {breaks: Webb}, orders: *stand}]
  - name: Hall
    <<: *brigade
    side: Union
    strength: 669
    position: [2000, 1090]
    bearing: 270
    retreat_to: [2963, 1090]
    orders:
      - wait: {enemy_within: 800}
      - march: {to: [2000, 1090]}
      - face: enemy
    reactions: [{when: {breaks: Hall}, orders: *stand}]
  - name: Stone
    <<: *brigade
    side: Union
    strength: 465  # recorded
    position: [2010, 880]
    bearing: 270
    retreat_to: [2963, 880]
    orders:
      - wait: {enemy_within: 800}
      - march: {to: [2010, 880]}
      - face: enemy
    reactions: [{when: {breaks: Stone}, orders: *stand}]
  - name: Harrow
    <<: *brigade
    side: Union
    strength: 831
    position: [2005, 970]
    bearing: 270
    retreat_to: [2963, 970]
    orders:
      - wait: {enemy_within: 800}
      - march: {to: [2005, 970]}
      - face: enemy
    reactions: [{when: {breaks: Harrow}, orders: *stand}]
  - name: Stannard
    <<: *brigade
    side: Union
    strength: 1950  # recorded
    position: [1990, 790]
    bearing: 270
    retreat_to: [2963, 790]
    orders:
      - wait: {approach: {units: attacker, to: [1950, 1100], within: 200}}
      - march: {to: [1880, 900], bearing: 340}
      - face: enemy
    reactions: [{when: {breaks: Stannard}, orders: *stand}]
  - name: Cross
    <<: *brigade
    side: Union
    strength: 632
    position: [2055, 520]
    bearing: 270
    retreat_to: [2963, 520]
    orders:
      - wait: {enemy_within: 800}
      - march: {to: [2055, 520]}
      - face: enemy
    reactions: [{when: {breaks: Cross}, orders: *stand}]
  - name: Kelly
    <<: *brigade
    side: Union
    strength: 399
    position: [2080, 390]
    bearing: 270
    retreat_to: [2963, 390]
    orders:
      - wait: {enemy_within: 800}
      - march: {to: [2080, 390]}
      - face: enemy
    reactions: [{when: {breaks: Kelly}, orders: *stand}]
  - name: Brockenbrough
    <<: *brigade
    side: Confederate
    strength: 829
    position: [1000, 2020]
    bearing: 100
    retreat_to: [101, 2178]
    orders:
      - wait: {time: 0}
      - face: {toward: [2165, 1650]}
      - march: {to: [2165, 1650]}
      - face: enemy
    reactions: [{when: {breaks: Brockenbrough}, orders: *stand}]
  - name: Lane
    <<: *brigade
    side: Confederate
    strength: 1355  # recorded
    position: [800, 1720]
    bearing: 100
    retreat_to: [101, 1843]
    orders:
      - wait: {time: 0}
      - face: {toward: [2165, 1520]}
      - march: {to: [2165, 1520]}
      - face: enemy
    reactions: [{when: {breaks: Lane}, orders: *stand}]
  - name: Davis
    <<: *brigade
    side: Confederate
    strength: 1293  # recorded
    position: [960, 1850]
    bearing: 100
    retreat_to: [101, 2001]
    orders:
      - wait: {time: 0}
      - face: {toward: [2165, 1470]}
      - march: {to: [2165, 1470]}
      - face: enemy
    reactions: [{when: {breaks: Davis}, orders: *stand}]
  - name: Lowrance
    <<: *brigade
    side: Confederate
    strength: 500  # recorded
    position: [780, 1500]
    bearing: 100
    retreat_to: [101, 1620]
    orders:
      - wait: {time: 0}
      - face: {toward: [2165, 1340]}
      - march: {to: [2165, 1340]}
      - face: enemy
    reactions: [{when: {breaks: Lowrance}, orders: *stand}]
  - name: Marshall
    <<: *brigade
    side: Confederate
    strength: 900  # recorded
    position: [920, 1660]
    bearing: 100
    retreat_to: [101, 1804]
    orders:
      - wait: {time: 0}
      - face: {toward: [2165, 1360]}
      - march: {to: [2165, 1360]}
      - face: enemy
    reactions: [{when: {breaks: Marshall}, orders: *stand}]
  - name: Fry
    <<: *brigade
    side: Confederate
    strength: 750  # recorded
    position: [890, 1460]
    bearing: 100
    retreat_to: [101, 1599]
    orders:
      - wait: {time: 0}
      - face: {toward: [2095, 1280]}
      - march: {to: [2095, 1280]}
      - face: enemy
    reactions: [{when: {breaks: Fry}, orders: *stand}]
  - name: Armistead
    <<: *brigade
    side: Confederate
    strength: 1650  # recorded
    position: [850, 1080]
    bearing: 85
    retreat_to: [101, 1014]
    orders:
      - wait: {time: 0}
      - face: {toward: [1450, 1080]}
      - march: {to: [1450, 1080]}
      - face: {toward: [2090, 1230]}
      - march: {to: [2090, 1230]}
      - face: enemy
    reactions: [{when: {breaks: Armistead}, orders: *stand}]
  - name: Garnett
    <<: *brigade
    side: Confederate
    strength: 1427  # recorded
    position: [1000, 1100]
    bearing: 85
    retreat_to: [101, 1021]
    orders:
      - wait: {time: 0}
      - face: {toward: [1500, 1060]}
      - march: {to: [1500, 1060]}
      - face: {toward: [2095, 1180]}
      - march: {to: [2095, 1180]}
      - face: enemy
    reactions: [{when: {breaks: Garnett}, orders: *stand}]
  - name: Kemper
    <<: *brigade
    side: Confederate
    strength: 1575  # recorded
    position: [980, 850]
    bearing: 80
    retreat_to: [101, 695]
    orders:
      - wait: {time: 0}
      - face: {toward: [1480, 860]}
      - march: {to: [1480, 860]}
      - face: {toward: [2100, 1090]}
      - march: {to: [2100, 1090]}
      - face: enemy
    reactions: [{when: {breaks: Kemper}, orders: *stand}]
  - name: Lang
    <<: *brigade
    side: Confederate
    strength: 400  # recorded
    position: [1080, 720]
    bearing: 80
    retreat_to: [101, 547]
    orders:
      - wait: *support
      - wait: {for: 5 min}
      - face: {toward: [2100, 790]}
      - march: {to: [2100, 790]}
      - face: enemy
    reactions:
      - {when: {breaks: Lang}, orders: *stand}
      - {when: *too_late, orders: [march: {to: [1080, 720]}]}
  - name: Wilcox
    <<: *brigade
    side: Confederate
    strength: 1200  # recorded
    position: [1060, 540]
    bearing: 80
    retreat_to: [101, 371]
    orders:
      - wait: *support
      - wait: {for: 5 min}
      - face: {toward: [2155, 520]}
      - march: {to: [2155, 520]}
      - face: enemy
    reactions:
      - {when: {breaks: Wilcox}, orders: *stand}
      - {when: *too_late, orders: [march: {to: [1060, 540]}]}

# The cannonade had left the Confederate guns little to fire.
batteries:
  - {name: Bancroft / Wilkeson, side: Union, guns: 6, position: [2475, 1995], bearing: 231, <<: *battery}
  - {name: Mason / Eakin, side: Union, guns: 6, position: [2425, 1925], bearing: 232, <<: *battery}
  - {name: Edgell, side: Union, guns: 4, position: [2350, 1785], bearing: 235, <<: *battery}
  - {name: Hill, side: Union, guns: 4, position: [2400, 1860], bearing: 234, <<: *battery}
  - {name: Norton, side: Union, guns: 6, position: [2410, 1795], bearing: 237, <<: *battery}
  - {name: McCartney, side: Union, guns: 6, position: [2395, 1745], bearing: 239, <<: *battery}
  - {name: Woodruff, side: Union, guns: 6, position: [2125, 1595], bearing: 238, <<: *battery}
  - {name: Milton / Bigelow, side: Union, guns: 6, position: [2115, 1550], bearing: 240, <<: *battery}
  - {name: Arnold, side: Union, guns: 6, position: [2060, 1280], bearing: 262, <<: *battery}
  - {name: Cushing, side: Union, guns: 6, position: [2035, 1250], bearing: 265, <<: *battery}
  - {name: Brown / Perrin, side: Union, guns: 6, position: [2075, 1140], bearing: 276, <<: *battery}
  - {name: Rorty, side: Union, guns: 4, position: [2040, 980], bearing: 292, <<: *battery}
  - {name: Daniels / Thomas, side: Union, guns: 12, position: [2030, 625], bearing: 317, <<: *battery}
  - {name: Hart / Phillips / Thompson, side: Union, guns: 15, position: [2095, 450], bearing: 322, <<: *battery}
  - {name: Rank, side: Union, guns: 2, position: [2125, 300], bearing: 325, <<: *battery}
  - {name: Brander, side: Confederate, guns: 4, position: [1215, 2210], bearing: 142, ammunition: 10 min, <<: *battery}
  - {name: McGraw, side: Confederate, guns: 4, position: [1180, 2130], bearing: 139, ammunition: 10 min, <<: *battery}
  - {name: Brunson / Zimmerman, side: Confederate, guns: 4, position: [1130, 2040], bearing: 135, ammunition: 10 min, <<: *battery}
  - {name: Johnston, side: Confederate, guns: 4, position: [1095, 1960], bearing: 131, ammunition: 10 min, <<: *battery}
  - {name: Marye, side: Confederate, guns: 4, position: [1060, 1885], bearing: 127, ammunition: 10 min, <<: *battery}
  - {name: Ross, side: Confederate, guns: 6, position: [1050, 1865], bearing: 126, ammunition: 10 min, <<: *battery}
  - {name: Wingfield, side: Confederate, guns: 5, position: [1020, 1810], bearing: 123, ammunition: 10 min, <<: *battery}
  - {name: Graham, side: Confederate, guns: 4, position: [1095, 1660], bearing: 119, ammunition: 10 min, <<: *battery}
  - {name: Wyatt, side: Confederate, guns: 4, position: [1035, 1555], bearing: 112, ammunition: 10 min, <<: *battery}
  - {name: Brooke, side: Confederate, guns: 4, position: [1085, 1260], bearing: 97, ammunition: 10 min, <<: *battery}
  - {name: Ward, side: Confederate, guns: 4, position: [1085, 1200], bearing: 93, ammunition: 10 min, <<: *battery}
  - {name: Woolfolk, side: Confederate, guns: 4, position: [1130, 1080], bearing: 86, ammunition: 10 min, <<: *battery}
  - {name: Blount, side: Confederate, guns: 4, position: [1295, 890], bearing: 71, ammunition: 10 min, <<: *battery}
  - {name: Caskie, side: Confederate, guns: 4, position: [1240, 820], bearing: 67, ammunition: 10 min, <<: *battery}
  - {name: Macon, side: Confederate, guns: 4, position: [1255, 650], bearing: 57, ammunition: 10 min, <<: *battery}
  - {name: Stribling, side: Confederate, guns: 6, position: [1220, 580], bearing: 55, ammunition: 10 min, <<: *battery}
  - {name: Richardson, side: Confederate, guns: 3, position: [930, 180], bearing: 49, ammunition: 10 min, <<: *battery}
  - {name: Norcom, side: Confederate, guns: 3, position: [900, 130], bearing: 48, ammunition: 10 min, <<: *battery}
  - {name: Miller, side: Confederate, guns: 3, position: [870, 80], bearing: 47, ammunition: 10 min, <<: *battery}
  - {name: Taylor, side: Confederate, guns: 4, position: [830, 520], bearing: 62, ammunition: 10 min, <<: *battery}
  - {name: Gilbert, side: Confederate, guns: 4, position: [790, 430], bearing: 60, ammunition: 10 min, <<: *battery}
