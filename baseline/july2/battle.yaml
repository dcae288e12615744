# 2 July 1863: Longstreet's assault, from Hood's step-off until dark. See docs/history.md.
# README.md in this folder credits the sources. A name with a colon is a detachment of a brigade.
# A Confederate brigade that waits on the clock lies under cover, so it arrives as it steps off.
name: 2 July
grid: {nx: 441, ny: 531, spacing: 8, origin: {lat: 39.782, lon: -77.2625}}
time: {step: 1, duration: 210 min, record_every: 20}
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

# For the reports. The scores do not use it.
measures:
  ridge_taken:
    men: {units: attacker, steady: true, inside: [[2100, 900], [2900, 900], [2900, 3800], [2100, 3800]]}
    at_least: 1000
victory: {attacker_wins: ridge_taken}

units:
  - name: Law
    <<: *brigade
    side: Confederate
    strength: 1929
    position: [765, 495]
    bearing: 75
    retreat_to: [110, 320]
    orders:
      - march: {to: [1440, 680], bearing: 75}
      - march: {to: [2180, 960], bearing: 69}
      - march: {to: [2730, 1095], bearing: 76}
      - face: enemy
    reactions: [{when: {breaks: Law}, orders: *stand}]
  - name: Robertson
    <<: *brigade
    side: Confederate
    strength: 1729
    position: [735, 825]
    bearing: 75
    retreat_to: [110, 658]
    orders:
      - wait: {moves: Law}
      - march: {to: [1715, 1120], bearing: 73}
      - march: {to: [2715, 1245], bearing: 83}
      - face: enemy
    reactions: [{when: {breaks: Robertson}, orders: *stand}]
  - name: G. T. Anderson
    <<: *brigade
    side: Confederate
    strength: 1486
    position: [465, 1155]
    bearing: 80
    retreat_to: [110, 1092]
    arrives: 10 min
    orders:
      - march: {to: [1190, 1405], bearing: 71}
      - march: {to: [1570, 1465], bearing: 81}
      - march: {to: [2690, 1445], bearing: 91}
      - face: enemy
    reactions: [{when: {breaks: G. T. Anderson}, orders: *stand}]
  - name: Benning
    <<: *brigade
    side: Confederate
    strength: 1416
    position: [540, 810]
    bearing: 75
    retreat_to: [110, 695]
    arrives: 10 min
    orders:
      - march: {to: [1625, 1035], bearing: 78}
      - march: {to: [2725, 1165], bearing: 83}
      - face: enemy
    reactions: [{when: {breaks: Benning}, orders: *stand}]
  - name: Kershaw
    <<: *brigade
    side: Confederate
    strength: 2179
    position: [610, 1740]
    bearing: 90
    retreat_to: [110, 1740]
    arrives: 60 min
    orders:
      - march: {to: [1065, 1720], bearing: 93}
      - march: {to: [1435, 1730], bearing: 88}
      - march: {to: [2790, 1895], bearing: 83}
      - face: enemy
    reactions: [{when: {breaks: Kershaw}, orders: *stand}]
  - name: Semmes
    <<: *brigade
    side: Confederate
    strength: 1330
    position: [470, 1755]
    bearing: 90
    retreat_to: [110, 1755]
    orders:
      - wait: {moves: Kershaw}
      - wait: {for: 5 min}
      - march: {to: [1115, 1630], bearing: 101}
      - march: {to: [1455, 1600], bearing: 95}
      - march: {to: [2705, 1595], bearing: 90}
      - face: enemy
    reactions: [{when: {breaks: Semmes}, orders: *stand}]
  - name: Barksdale
    <<: *brigade
    side: Confederate
    strength: 1615
    position: [560, 2270]
    bearing: 90
    retreat_to: [110, 2270]
    arrives: 105 min
    orders:
      - march: {to: [1130, 2275], bearing: 89}
      - march: {to: [1595, 2445], bearing: 70}
      - march: {to: [2760, 2595], bearing: 83}
      - face: enemy
    reactions: [{when: {breaks: Barksdale}, orders: *stand}]
  - name: Wofford
    <<: *brigade
    side: Confederate
    strength: 1628
    position: [460, 2340]
    bearing: 90
    retreat_to: [110, 2340]
    orders:
      - wait: {moves: Barksdale}
      - wait: {for: 10 min}
      - march: {to: [1065, 2185], bearing: 104}
      - march: {to: [1700, 1830], bearing: 119}
      - march: {to: [2690, 1355], bearing: 116}
      - face: enemy
    reactions: [{when: {breaks: Wofford}, orders: *stand}]
  - name: Wilcox
    <<: *brigade
    side: Confederate
    strength: 1721
    position: [630, 2985]
    bearing: 110
    retreat_to: [110, 3174]
    orders:
      - wait: {moves: Barksdale}
      - wait: {for: 5 min}
      - march: {to: [1450, 2670], bearing: 111}
      - march: {to: [2735, 2795], bearing: 84}
      - face: enemy
    reactions: [{when: {breaks: Wilcox}, orders: *stand}]
  - name: Lang
    <<: *brigade
    side: Confederate
    strength: 739
    position: [790, 3240]
    bearing: 110
    retreat_to: [110, 3487]
    orders:
      - wait: {moves: Wilcox}
      - wait: {for: 5 min}
      - march: {to: [1620, 2985], bearing: 107}
      - march: {to: [2705, 3045], bearing: 87}
      - face: enemy
    reactions: [{when: {breaks: Lang}, orders: *stand}]
  - name: Wright
    <<: *brigade
    side: Confederate
    strength: 1379
    position: [985, 3555]
    bearing: 110
    retreat_to: [110, 3873]
    orders:
      - wait: {moves: Lang}
      - wait: {for: 15 min}
      - march: {to: [1905, 3275], bearing: 107}
      - march: {to: [2650, 3390], bearing: 81}
      - face: enemy
    reactions: [{when: {breaks: Wright}, orders: *stand}]
  - name: Posey
    <<: *brigade
    side: Confederate
    strength: 1318
    position: [1090, 3825]
    bearing: 105
    retreat_to: [110, 4087]
    orders:
      - wait: {moves: Wright}
      - march: {to: [1810, 3820], bearing: 90}
      - march: {to: [2595, 3740], bearing: 96}
      - face: enemy
    reactions: [{when: {breaks: Posey}, orders: *stand}]
  - name: Graham
    <<: *brigade
    side: Union
    strength: 1515
    position: [1210, 2230]
    bearing: 270
    retreat_to: [2710, 2230]
    orders:
      - face: enemy
    reactions: [{when: {breaks: Graham}, orders: *stand}]
  - name: Ward
    <<: *brigade
    side: Union
    strength: 2181
    position: [1690, 1235]
    bearing: 250
    retreat_to: [3100, 1748]
    orders:
      - face: enemy
    reactions: [{when: {breaks: Ward}, orders: *stand}]
  - name: de Trobriand
    <<: *brigade
    side: Union
    strength: 956
    position: [1575, 1615]
    bearing: 220
    retreat_to: [2539, 2764]
    orders:
      - face: enemy
    reactions: [{when: {breaks: de Trobriand}, orders: *stand}]
  - name: "de Trobriand: 40 NY"
    <<: *brigade
    side: Union
    strength: 431
    position: [1575, 1615]
    bearing: 220
    retreat_to: [2539, 2764]
    orders:
      - wait: {time: 45 min}
      - march: {to: [1875, 1190], bearing: 145}
      - face: enemy
    reactions: [{when: {breaks: "de Trobriand: 40 NY"}, orders: *stand}]
  - name: Carr
    <<: *brigade
    side: Union
    strength: 1716
    position: [1565, 2850]
    bearing: 310
    retreat_to: [2714, 1886]
    orders:
      - face: enemy
    reactions: [{when: {breaks: Carr}, orders: *stand}]
  - name: Brewster
    <<: *brigade
    side: Union
    strength: 1485
    position: [1485, 2415]
    bearing: 300
    retreat_to: [2784, 1665]
    orders:
      - face: enemy
    reactions: [{when: {breaks: Brewster}, orders: *stand}]
  - name: "Brewster: 73 NY"
    <<: *brigade
    side: Union
    strength: 349
    position: [1485, 2415]
    bearing: 300
    retreat_to: [2784, 1665]
    orders:
      - wait: {time: 105 min}
      - march: {to: [1230, 2235], bearing: 235}
      - face: enemy
    reactions: [{when: {breaks: "Brewster: 73 NY"}, orders: *stand}]
  - name: "Burling: 2 NH, 7 NJ"
    <<: *brigade
    side: Union
    strength: 629
    position: [1610, 2585]
    bearing: 300
    retreat_to: [2909, 1835]
    orders:
      - march: {to: [1230, 2175], bearing: 223}
      - face: enemy
    reactions: [{when: {breaks: "Burling: 2 NH, 7 NJ"}, orders: *stand}]
  - name: "Burling: 5 NJ"
    <<: *brigade
    side: Union
    strength: 206
    position: [1610, 2585]
    bearing: 300
    retreat_to: [2909, 1835]
    orders:
      - march: {to: [1370, 2640], bearing: 283}
      - face: enemy
    reactions: [{when: {breaks: "Burling: 5 NJ"}, orders: *stand}]
  - name: "Burling: 6 NJ"
    <<: *brigade
    side: Union
    strength: 207
    position: [1610, 2585]
    bearing: 300
    retreat_to: [2909, 1835]
    orders:
      - march: {to: [1855, 1220], bearing: 170}
      - face: enemy
    reactions: [{when: {breaks: "Burling: 6 NJ"}, orders: *stand}]
  - name: "Burling: 8 NJ, 115 PA"
    <<: *brigade
    side: Union
    strength: 321
    position: [1610, 2585]
    bearing: 300
    retreat_to: [2909, 1835]
    orders:
      - march: {to: [1475, 1560], bearing: 188}
      - face: enemy
    reactions: [{when: {breaks: "Burling: 8 NJ, 115 PA"}, orders: *stand}]
  - name: Vincent
    <<: *brigade
    side: Union
    strength: 1335
    position: [2660, 1940]
    bearing: 260
    retreat_to: [3410, 2072]
    arrives: 15 min
    orders:
      - march: {to: [2200, 950], bearing: 205}
      - face: enemy
    reactions: [{when: {breaks: Vincent}, orders: *stand}]
  - name: Tilton
    <<: *brigade
    side: Union
    strength: 654
    position: [2560, 1840]
    bearing: 260
    retreat_to: [3410, 1990]
    arrives: 35 min
    orders:
      - march: {to: [1395, 1700], bearing: 263}
      - face: enemy
    reactions: [{when: {breaks: Tilton}, orders: *stand}]
  - name: Sweitzer
    <<: *brigade
    side: Union
    strength: 1010
    position: [2530, 1890]
    bearing: 260
    retreat_to: [3410, 2045]
    arrives: 35 min
    orders:
      - march: {to: [1475, 1650], bearing: 257}
      - face: enemy
    reactions: [{when: {breaks: Sweitzer}, orders: *stand}]
  - name: Weed
    <<: *brigade
    side: Union
    strength: 1500
    position: [2660, 1840]
    bearing: 260
    retreat_to: [3410, 1972]
    arrives: 60 min
    orders:
      - march: {to: [2205, 1140], bearing: 213}
      - face: enemy
    reactions: [{when: {breaks: Weed}, orders: *stand}]
  - name: Burbank
    <<: *brigade
    side: Union
    strength: 952
    position: [2635, 1690]
    bearing: 250
    retreat_to: [3410, 1972]
    arrives: 95 min
    orders:
      - march: {to: [2220, 1430], bearing: 238}
      - march: {to: [1810, 1480], bearing: 277}
      - face: enemy
    reactions: [{when: {breaks: Burbank}, orders: *stand}]
  - name: Day
    <<: *brigade
    side: Union
    strength: 1551
    position: [2615, 1740]
    bearing: 250
    retreat_to: [3410, 2029]
    arrives: 95 min
    orders:
      - march: {to: [2270, 1430], bearing: 228}
      - march: {to: [1880, 1440], bearing: 271}
      - face: enemy
    reactions: [{when: {breaks: Day}, orders: *stand}]
  - name: McCandless
    <<: *brigade
    side: Union
    strength: 1245
    position: [2465, 1635]
    bearing: 250
    retreat_to: [3410, 1979]
    arrives: 150 min
    orders:
      - march: {to: [2215, 1560], bearing: 253}
      - wait: {time: 170 min}
      - march: {to: [1875, 1590], bearing: 275}
      - face: enemy
    reactions: [{when: {breaks: McCandless}, orders: *stand}]
  - name: Fisher
    <<: *brigade
    side: Union
    strength: 1617
    position: [2520, 1540]
    bearing: 250
    retreat_to: [3410, 1864]
    arrives: 155 min
    orders:
      - march: {to: [2260, 1080], bearing: 209}
      - face: enemy
    reactions: [{when: {breaks: Fisher}, orders: *stand}]
  - name: Nevin
    <<: *brigade
    side: Union
    strength: 1417
    position: [2415, 1735]
    bearing: 260
    retreat_to: [3410, 1910]
    arrives: 150 min
    orders:
      - march: {to: [2220, 1655], bearing: 248}
      - face: enemy
    reactions: [{when: {breaks: Nevin}, orders: *stand}]
  - name: Cross
    <<: *brigade
    side: Union
    strength: 850
    position: [2420, 2285]
    bearing: 270
    retreat_to: [3410, 2285]
    orders:
      - wait: {time: 78 min}
      - march: {to: [1775, 1660], bearing: 226}
      - march: {to: [1640, 1525], bearing: 225}
      - face: enemy
    reactions: [{when: {breaks: Cross}, orders: *stand}]
  - name: Kelly
    <<: *brigade
    side: Union
    strength: 530
    position: [2410, 2385]
    bearing: 270
    retreat_to: [3410, 2385]
    orders:
      - wait: {time: 80 min}
      - march: {to: [1700, 1830], bearing: 232}
      - march: {to: [1475, 1710], bearing: 242}
      - face: enemy
    reactions: [{when: {breaks: Kelly}, orders: *stand}]
  - name: Zook
    <<: *brigade
    side: Union
    strength: 970
    position: [2465, 2485]
    bearing: 270
    retreat_to: [3410, 2485]
    orders:
      - wait: {time: 80 min}
      - march: {to: [1590, 1895], bearing: 236}
      - march: {to: [1470, 1780], bearing: 226}
      - face: enemy
    reactions: [{when: {breaks: Zook}, orders: *stand}]
  - name: Brooke
    <<: *brigade
    side: Union
    strength: 850
    position: [2385, 2485]
    bearing: 270
    retreat_to: [3410, 2485]
    orders:
      - wait: {time: 85 min}
      - march: {to: [1695, 1740], bearing: 223}
      - wait: {time: 115 min}
      - march: {to: [1550, 1530], bearing: 215}
      - face: enemy
    reactions: [{when: {breaks: Brooke}, orders: *stand}]
  - name: Harrow
    <<: *brigade
    side: Union
    strength: 439
    position: [2275, 3190]
    bearing: 270
    retreat_to: [3410, 3190]
    orders:
      - face: enemy
    reactions: [{when: {breaks: Harrow}, orders: *stand}]
  - name: "Harrow: 1 MN"
    <<: *brigade
    side: Union
    strength: 330
    position: [2350, 2735]
    bearing: 270
    retreat_to: [3410, 2735]
    orders:
      - wait: {time: 150 min}
      - march: {to: [2035, 2825], bearing: 286}
      - face: enemy
    reactions: [{when: {breaks: "Harrow: 1 MN"}, orders: *stand}]
  - name: "Harrow: 15 MA, 82 NY"
    <<: *brigade
    side: Union
    strength: 594
    position: [2010, 3350]
    bearing: 270
    retreat_to: [3410, 3350]
    orders:
      - face: enemy
    reactions: [{when: {breaks: "Harrow: 15 MA, 82 NY"}, orders: *stand}]
  - name: Hall
    <<: *brigade
    side: Union
    strength: 970
    position: [2320, 3310]
    bearing: 270
    retreat_to: [3410, 3310]
    orders:
      - face: enemy
    reactions: [{when: {breaks: Hall}, orders: *stand}]
  - name: Webb
    <<: *brigade
    side: Union
    strength: 1205
    position: [2325, 3450]
    bearing: 270
    retreat_to: [3410, 3450]
    orders:
      - face: enemy
    reactions: [{when: {breaks: Webb}, orders: *stand}]
  - name: Smyth
    <<: *brigade
    side: Union
    strength: 1067
    position: [2335, 3565]
    bearing: 270
    retreat_to: [3410, 3565]
    orders:
      - face: enemy
    reactions: [{when: {breaks: Smyth}, orders: *stand}]
  - name: Willard
    <<: *brigade
    side: Union
    strength: 1506
    position: [2405, 3700]
    bearing: 270
    retreat_to: [3410, 3700]
    orders:
      - wait: {time: 140 min}
      - march: {to: [2340, 2735], bearing: 184}
      - march: {to: [2010, 2705], bearing: 265}
      - face: enemy
    reactions: [{when: {breaks: Willard}, orders: *stand}]

batteries:
  - {name: Henry, side: Confederate, guns: 11, position: [780, 665], bearing: 65, <<: *battery}
  - {name: Cabell, side: Confederate, guns: 16, position: [650, 1520], bearing: 45, <<: *battery}
  - {name: Alexander, side: Confederate, guns: 16, position: [600, 2200], bearing: 90, <<: *battery}
  - {name: Patterson, side: Confederate, guns: 6, position: [605, 2820], bearing: 115, <<: *battery}
  - {name: Ross, side: Confederate, guns: 5, position: [1300, 4090], bearing: 110, <<: *battery}
  - {name: Wingfield, side: Confederate, guns: 5, position: [1270, 4035], bearing: 110, <<: *battery}
  - {name: Smith, side: Union, guns: 4, position: [1715, 1120], bearing: 250, <<: *battery}
  - {name: Smith's rear section, side: Union, guns: 2, position: [1940, 1375], bearing: 210, <<: *battery}
  - {name: Winslow, side: Union, guns: 6, position: [1685, 1710], bearing: 210, <<: *battery}
  - {name: Bigelow, side: Union, guns: 6, position: [1445, 2010], bearing: 215, <<: *battery}
  - {name: Phillips, side: Union, guns: 6, position: [1375, 2045], bearing: 215, <<: *battery}
  - {name: Clark, side: Union, guns: 6, position: [1305, 2075], bearing: 215, <<: *battery}
  - {name: Hart, side: Union, guns: 4, position: [1235, 2085], bearing: 210, <<: *battery}
  - {name: Ames, side: Union, guns: 6, position: [1145, 2095], bearing: 220, <<: *battery}
  - {name: Thompson, side: Union, guns: 6, position: [1095, 2145], bearing: 260, <<: *battery}
  - {name: Bucklyn, side: Union, guns: 6, position: [1155, 2300], bearing: 285, <<: *battery}
  - {name: Seeley, side: Union, guns: 6, position: [1390, 2610], bearing: 290, <<: *battery}
  - {name: Turnbull, side: Union, guns: 6, position: [1525, 2805], bearing: 300, <<: *battery}
  - {name: Hazlett, side: Union, guns: 6, position: [2200, 1140], bearing: 250, arrives: 60 min, <<: *battery}
  - {name: Gibbs, side: Union, guns: 6, position: [2210, 1400], bearing: 270, arrives: 95 min, <<: *battery}
  - {name: Watson, side: Union, guns: 4, position: [2105, 2320], bearing: 250, arrives: 120 min, <<: *battery}
  - {name: Dow, side: Union, guns: 4, position: [2075, 2375], bearing: 250, arrives: 150 min, <<: *battery}
  - {name: Weir, side: Union, guns: 6, position: [2010, 3075], bearing: 260, arrives: 130 min, <<: *battery}
  - {name: Thomas, side: Union, guns: 6, position: [2290, 2835], bearing: 270, <<: *battery}
  - {name: Brown, side: Union, guns: 6, position: [2185, 3305], bearing: 270, <<: *battery}
  - {name: Rorty, side: Union, guns: 4, position: [2290, 3200], bearing: 270, <<: *battery}
  - {name: Cushing, side: Union, guns: 6, position: [2285, 3475], bearing: 270, <<: *battery}
  - {name: Arnold, side: Union, guns: 6, position: [2310, 3505], bearing: 270, <<: *battery}
  - {name: Woodruff, side: Union, guns: 6, position: [2375, 3820], bearing: 270, <<: *battery}
