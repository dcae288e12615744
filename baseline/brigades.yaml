# Pickett's Charge, 3 July 1863, brigade by brigade: case 0 of the paper's study.
# README.md in this folder says where each input comes from.
name: brigades
grid: {nx: 384, ny: 309, spacing: 8, origin: {lat: 39.80203, lon: -77.25957}}
time: {step: 1, duration: 3600}
solver: {stepping: lean}
sides: {attacker: Confederate, defender: Union}
terrain:
  elevation: heights.csv
  features: features.geojson
  open_ground: 0.65
  kinds:
    lane: {going: 1.0, scale: 10}  # as a road
    fence_unknown: {going: 0.1, scale: 10}  # as a worm fence, the easier of the two kinds
model: {fire_area: 0.93e+7, rally: true}

units:
  - name: 8 OH / 126 NY
    side: Union
    strength: 291
    morale: 0.7
    position: [2014, 1600]
    bearing: 290
    shape: {front: 49, depth: 26}
    orders:
      - wait: {enemy_within: 500}
      - march: {to: [1860, 1720], bearing: 210}
      - face: enemy
  - name: Willard
    side: Union
    strength: 1030
    morale: 0.7
    position: [2219, 1490]
    bearing: 270
    shape: {front: 49, depth: 26}
    orders:
      - wait: {enemy_within: 500}
      - face: {toward: [2065, 1490]}
      - march: {to: [2065, 1490]}
      - face: enemy
  - name: Smyth
    side: Union
    strength: 828
    morale: 0.7
    position: [2219, 1360]
    bearing: 270
    shape: {front: 49, depth: 26}
    orders:
      - wait: {enemy_within: 500}
      - face: {toward: [2065, 1360]}
      - march: {to: [2065, 1360]}
      - face: enemy
  - name: Webb
    side: Union
    strength: 895
    morale: 0.7
    position: [2149, 1220]
    bearing: 270
    shape: {front: 49, depth: 26}
    orders:
      - wait: {enemy_within: 500}
      - face: {toward: [1995, 1220]}
      - march: {to: [1995, 1220]}
      - face: enemy
  - name: Hall
    side: Union
    strength: 669
    morale: 0.7
    position: [2154, 1090]
    bearing: 270
    shape: {front: 49, depth: 26}
    orders:
      - wait: {enemy_within: 500}
      - face: {toward: [2000, 1090]}
      - march: {to: [2000, 1090]}
      - face: enemy
  - name: Stone
    side: Union
    strength: 745
    morale: 0.8
    position: [2164, 880]
    bearing: 270
    shape: {front: 49, depth: 26}
    orders:
      - wait: {enemy_within: 500}
      - face: {toward: [2010, 880]}
      - march: {to: [2010, 880]}
      - face: enemy
  - name: Harrow
    side: Union
    strength: 831
    morale: 0.7
    position: [2159, 970]
    bearing: 270
    shape: {front: 49, depth: 26}
    orders:
      - wait: {enemy_within: 500}
      - face: {toward: [2005, 970]}
      - march: {to: [2005, 970]}
      - face: enemy
  - name: Stannard
    side: Union
    strength: 1715
    morale: 0.7
    position: [2134, 790]
    bearing: 270
    shape: {front: 49, depth: 26}
    orders:
      - wait: {enemy_within: 500}
      - march: {to: [1840, 890], bearing: 320}
      - face: enemy
  - name: Cross
    side: Union
    strength: 632
    morale: 0.7
    position: [2209, 520]
    bearing: 270
    shape: {front: 49, depth: 26}
    orders:
      - wait: {enemy_within: 500}
      - face: {toward: [2055, 520]}
      - march: {to: [2055, 520]}
      - face: enemy
  - name: Kelly
    side: Union
    strength: 399
    morale: 0.7
    position: [2234, 390]
    bearing: 270
    shape: {front: 49, depth: 26}
    orders:
      - wait: {enemy_within: 500}
      - face: {toward: [2080, 390]}
      - march: {to: [2080, 390]}
      - face: enemy
  - name: Brockenbrough
    side: Confederate
    strength: 829
    morale: 0.8
    position: [1076, 2020]
    bearing: 100
    shape: {front: 49, depth: 26}
    orders:
      - face: {toward: [1738, 1650]}
      - march: {to: [1738, 1650]}
      - face: enemy
  - name: Lane
    side: Confederate
    strength: 1203
    morale: 0.7
    position: [876, 1720]
    bearing: 100
    shape: {front: 49, depth: 26}
    orders:
      - face: {toward: [1738, 1520]}
      - march: {to: [1738, 1520]}
      - face: enemy
  - name: Davis
    side: Confederate
    strength: 1484
    morale: 0.8
    position: [1036, 1850]
    bearing: 100
    shape: {front: 49, depth: 26}
    orders:
      - face: {toward: [1758, 1470]}
      - march: {to: [1758, 1470]}
      - face: enemy
  - name: Lowrance
    side: Confederate
    strength: 879
    morale: 0.7
    position: [856, 1500]
    bearing: 100
    shape: {front: 49, depth: 26}
    orders:
      - face: {toward: [1733, 1340]}
      - march: {to: [1733, 1340]}
      - face: enemy
  - name: Marshall
    side: Confederate
    strength: 1495
    morale: 0.8
    position: [996, 1660]
    bearing: 100
    shape: {front: 49, depth: 26}
    orders:
      - face: {toward: [1748, 1360]}
      - march: {to: [1748, 1360]}
      - face: enemy
  - name: Fry
    side: Confederate
    strength: 739
    morale: 0.8
    position: [966, 1460]
    bearing: 100
    shape: {front: 49, depth: 26}
    orders:
      - face: {toward: [1888, 1280]}
      - march: {to: [1888, 1280]}
      - face: enemy
  - name: Armistead
    side: Confederate
    strength: 1223
    morale: 1.0
    position: [946, 1080]
    bearing: 85
    shape: {front: 49, depth: 26}
    orders:
      - face: {toward: [1450, 1080]}
      - march: {to: [1450, 1080]}
      - face: {toward: [1883, 1230]}
      - march: {to: [1883, 1230]}
      - face: enemy
  - name: Garnett
    side: Confederate
    strength: 824
    morale: 1.0
    position: [1096, 1100]
    bearing: 85
    shape: {front: 49, depth: 26}
    orders:
      - face: {toward: [1500, 1060]}
      - march: {to: [1500, 1060]}
      - face: {toward: [1888, 1180]}
      - march: {to: [1888, 1180]}
      - face: enemy
  - name: Kemper
    side: Confederate
    strength: 1163
    morale: 1.0
    position: [1076, 850]
    bearing: 80
    shape: {front: 49, depth: 26}
    orders:
      - face: {toward: [1480, 860]}
      - march: {to: [1480, 860]}
      - face: {toward: [1893, 1090]}
      - march: {to: [1893, 1090]}
      - face: enemy
  - name: Lang
    side: Confederate
    strength: 437
    morale: 0.7
    position: [1156, 720]
    bearing: 80
    shape: {front: 49, depth: 26}
    orders:
      - wait: {until: 1000}
      - face: {toward: [1730, 790]}
      - march: {to: [1730, 790]}
      - face: enemy
  - name: Wilcox
    side: Confederate
    strength: 1205
    morale: 0.7
    position: [1136, 540]
    bearing: 80
    shape: {front: 49, depth: 26}
    orders:
      - wait: {until: 1000}
      - face: {toward: [1785, 520]}
      - march: {to: [1785, 520]}
      - face: enemy

batteries:
  - {name: Bancroft / Wilkeson, side: Union, guns: 6, position: [2475, 1995], bearing: 231}
  - {name: Mason / Eakin, side: Union, guns: 6, position: [2425, 1925], bearing: 232}
  - {name: Edgell, side: Union, guns: 4, position: [2350, 1785], bearing: 235}
  - {name: Hill, side: Union, guns: 4, position: [2400, 1860], bearing: 234}
  - {name: Norton, side: Union, guns: 6, position: [2410, 1795], bearing: 237}
  - {name: McCartney, side: Union, guns: 6, position: [2395, 1745], bearing: 239}
  - {name: Woodruff, side: Union, guns: 6, position: [2125, 1595], bearing: 238}
  - {name: Milton / Bigelow, side: Union, guns: 6, position: [2115, 1550], bearing: 240}
  - {name: Arnold, side: Union, guns: 6, position: [2060, 1280], bearing: 262}
  - {name: Cushing, side: Union, guns: 6, position: [2035, 1250], bearing: 265}
  - {name: Brown / Perrin, side: Union, guns: 6, position: [2075, 1140], bearing: 276}
  - {name: Rorty, side: Union, guns: 4, position: [2040, 980], bearing: 292}
  - {name: Daniels / Thomas, side: Union, guns: 12, position: [2030, 625], bearing: 317}
  - {name: Hart / Phillips / Thompson, side: Union, guns: 15, position: [2095, 450], bearing: 322}
  - {name: Rank, side: Union, guns: 2, position: [2125, 300], bearing: 325}
  - {name: Brander, side: Confederate, guns: 4, position: [1215, 2210], bearing: 142}
  - {name: McGraw, side: Confederate, guns: 4, position: [1180, 2130], bearing: 139}
  - {name: Brunson / Zimmerman, side: Confederate, guns: 4, position: [1130, 2040], bearing: 135}
  - {name: Johnston, side: Confederate, guns: 4, position: [1095, 1960], bearing: 131}
  - {name: Marye, side: Confederate, guns: 4, position: [1060, 1885], bearing: 127}
  - {name: Ross, side: Confederate, guns: 6, position: [1050, 1865], bearing: 126}
  - {name: Wingfield, side: Confederate, guns: 5, position: [1020, 1810], bearing: 123}
  - {name: Graham, side: Confederate, guns: 4, position: [1095, 1660], bearing: 119}
  - {name: Wyatt, side: Confederate, guns: 4, position: [1035, 1555], bearing: 112}
  - {name: Brooke, side: Confederate, guns: 4, position: [1085, 1260], bearing: 97}
  - {name: Ward, side: Confederate, guns: 4, position: [1085, 1200], bearing: 93}
  - {name: Woolfolk, side: Confederate, guns: 4, position: [1130, 1080], bearing: 86}
  - {name: Blount, side: Confederate, guns: 4, position: [1295, 890], bearing: 71}
  - {name: Caskie, side: Confederate, guns: 4, position: [1240, 820], bearing: 67}
  - {name: Macon, side: Confederate, guns: 4, position: [1255, 650], bearing: 57}
  - {name: Stribling, side: Confederate, guns: 6, position: [1220, 580], bearing: 55}
  - {name: Richardson, side: Confederate, guns: 3, position: [930, 180], bearing: 49}
  - {name: Norcom, side: Confederate, guns: 3, position: [900, 130], bearing: 48}
  - {name: Miller, side: Confederate, guns: 3, position: [870, 80], bearing: 47}
  - {name: Taylor, side: Confederate, guns: 4, position: [830, 520], bearing: 62}
  - {name: Gilbert, side: Confederate, guns: 4, position: [790, 430], bearing: 60}
