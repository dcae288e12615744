# Pickett's Charge with the recorded strengths and orders, for `snakemake history`.
# The ground, morale, guns and Union orders are much as in brigades.yaml. The starts and shapes are
# our estimates. The fitted open going is not taken, since men could not keep the recorded pace on it.
# A strength marked "recorded" is from the sources that history-record.yaml credits, and some of
# those are estimates. The others are the paper's. The rates of loss are left for the test to fit.
name: history
grid: {nx: 384, ny: 309, spacing: 8, origin: {lat: 39.80203, lon: -77.25957}}
time: {step: 1, duration: 3600}
sides: {attacker: Confederate, defender: Union}
solver: {stepping: adaptive}
terrain:
  elevation: heights.csv
  features: features.geojson
  kinds:
    lane: {going: 1.0, scale: 10}
    fence_unknown: {going: 0.1, scale: 10}
    # Heights, cover and ammunition are our reasoning, not measurements.
    woods: {height: 15, cover: 0.3}
    building: {height: 6, cover: 0.5}
    stone_wall: {cover: 0.6}  # a kneeling man shows his head and shoulders
model: {rally: false, line_of_sight: all, gun_losses: true}

units:
  - name: 8 OH / 126 NY
    side: Union
    strength: 164  # recorded, the 8th Ohio alone
    morale: 0.7
    position: [1920, 1600]
    bearing: 290
    shape: {front: 60, depth: 20}
    orders:
      - wait: {enemy_within: 500}
      - march: {to: [1860, 1720], bearing: 210}
      - face: enemy
  - name: Willard
    side: Union
    strength: 1030
    morale: 0.7
    position: [2125, 1490]
    bearing: 270
    shape: {front: 60, depth: 20}
    orders:
      - wait: {enemy_within: 500}
      - face: {toward: [2065, 1490]}
      - march: {to: [2065, 1490]}
      - face: enemy
  - name: Smyth
    side: Union
    strength: 828
    morale: 0.7
    position: [2125, 1360]
    bearing: 270
    shape: {front: 60, depth: 20}
    orders:
      - wait: {enemy_within: 500}
      - face: {toward: [2065, 1360]}
      - march: {to: [2065, 1360]}
      - face: enemy
  - name: Webb
    side: Union
    strength: 940  # recorded
    morale: 0.7
    position: [2055, 1220]
    bearing: 270
    shape: {front: 60, depth: 20}
    orders:
      - wait: {enemy_within: 500}
      - face: {toward: [1995, 1220]}
      - march: {to: [1995, 1220]}
      - face: enemy
  - name: Hall
    side: Union
    strength: 669
    morale: 0.7
    position: [2060, 1090]
    bearing: 270
    shape: {front: 60, depth: 20}
    orders:
      - wait: {enemy_within: 500}
      - face: {toward: [2000, 1090]}
      - march: {to: [2000, 1090]}
      - face: enemy
  - name: Stone
    side: Union
    strength: 465  # recorded
    morale: 0.8
    position: [2070, 880]
    bearing: 270
    shape: {front: 60, depth: 20}
    orders:
      - wait: {enemy_within: 500}
      - face: {toward: [2010, 880]}
      - march: {to: [2010, 880]}
      - face: enemy
  - name: Harrow
    side: Union
    strength: 831
    morale: 0.7
    position: [2065, 970]
    bearing: 270
    shape: {front: 60, depth: 20}
    orders:
      - wait: {enemy_within: 500}
      - face: {toward: [2005, 970]}
      - march: {to: [2005, 970]}
      - face: enemy
  - name: Stannard
    side: Union
    strength: 1950  # recorded
    morale: 0.7
    position: [2040, 790]
    bearing: 270
    shape: {front: 60, depth: 20}
    orders:
      - wait: {enemy_within: 500}
      - march: {to: [1840, 890], bearing: 320}
      - face: enemy
  - name: Cross
    side: Union
    strength: 632
    morale: 0.7
    position: [2115, 520]
    bearing: 270
    shape: {front: 60, depth: 20}
    orders:
      - wait: {enemy_within: 500}
      - face: {toward: [2055, 520]}
      - march: {to: [2055, 520]}
      - face: enemy
  - name: Kelly
    side: Union
    strength: 399
    morale: 0.7
    position: [2140, 390]
    bearing: 270
    shape: {front: 60, depth: 20}
    orders:
      - wait: {enemy_within: 500}
      - face: {toward: [2080, 390]}
      - march: {to: [2080, 390]}
      - face: enemy
  - name: Brockenbrough
    side: Confederate
    strength: 829
    morale: 0.8
    position: [1000, 2020]
    bearing: 100
    shape: {front: 60, depth: 20}
    march_speed: 1.0  # the record has the attack cross about 1100 m in 18 min
    orders:
      - face: {toward: [2065, 1650]}
      - march: {to: [2065, 1650]}
      - face: enemy
  - name: Lane
    side: Confederate
    strength: 1355  # recorded
    morale: 0.7
    position: [800, 1720]
    bearing: 100
    shape: {front: 60, depth: 20}
    march_speed: 1.0
    orders:
      - face: {toward: [2065, 1520]}
      - march: {to: [2065, 1520]}
      - face: enemy
  - name: Davis
    side: Confederate
    strength: 1293  # recorded
    morale: 0.8
    position: [960, 1850]
    bearing: 100
    shape: {front: 60, depth: 20}
    march_speed: 1.0
    orders:
      - face: {toward: [2065, 1470]}
      - march: {to: [2065, 1470]}
      - face: enemy
  - name: Lowrance
    side: Confederate
    strength: 500  # recorded
    morale: 0.7
    position: [780, 1500]
    bearing: 100
    shape: {front: 60, depth: 20}
    march_speed: 1.0
    orders:
      - face: {toward: [2065, 1340]}
      - march: {to: [2065, 1340]}
      - face: enemy
  - name: Marshall
    side: Confederate
    strength: 900  # recorded
    morale: 0.8
    position: [920, 1660]
    bearing: 100
    shape: {front: 60, depth: 20}
    march_speed: 1.0
    orders:
      - face: {toward: [2065, 1360]}
      - march: {to: [2065, 1360]}
      - face: enemy
  - name: Fry
    side: Confederate
    strength: 750  # recorded
    morale: 0.8
    position: [890, 1460]
    bearing: 100
    shape: {front: 60, depth: 20}
    march_speed: 1.0
    orders:
      - face: {toward: [1995, 1280]}
      - march: {to: [1995, 1280]}
      - face: enemy
  - name: Armistead
    side: Confederate
    strength: 1650  # recorded
    morale: 1.0
    position: [850, 1080]
    bearing: 85
    shape: {front: 60, depth: 20}
    march_speed: 1.0
    orders:
      - face: {toward: [1450, 1080]}
      - march: {to: [1450, 1080]}
      - face: {toward: [1990, 1230]}
      - march: {to: [1990, 1230]}
      - face: enemy
  - name: Garnett
    side: Confederate
    strength: 1427  # recorded
    morale: 1.0
    position: [1000, 1100]
    bearing: 85
    shape: {front: 60, depth: 20}
    march_speed: 1.0
    orders:
      - face: {toward: [1500, 1060]}
      - march: {to: [1500, 1060]}
      - face: {toward: [1995, 1180]}
      - march: {to: [1995, 1180]}
      - face: enemy
  - name: Kemper
    side: Confederate
    strength: 1575  # recorded
    morale: 1.0
    position: [980, 850]
    bearing: 80
    shape: {front: 60, depth: 20}
    march_speed: 1.0
    orders:
      - face: {toward: [1480, 860]}
      - march: {to: [1480, 860]}
      - face: {toward: [2000, 1090]}
      - march: {to: [2000, 1090]}
      - face: enemy
  - name: Lang
    side: Confederate
    strength: 400  # recorded
    morale: 0.7
    position: [1080, 720]
    bearing: 80
    shape: {front: 60, depth: 20}
    march_speed: 1.0
    orders:
      - wait: {until: 30 min}  # recorded as 20 to 39
      - face: {toward: [2000, 790]}
      - march: {to: [2000, 790]}
      - face: enemy
  - name: Wilcox
    side: Confederate
    strength: 1200  # recorded
    morale: 0.7
    position: [1060, 540]
    bearing: 80
    shape: {front: 60, depth: 20}
    march_speed: 1.0
    orders:
      - wait: {until: 30 min}  # recorded as 20 to 39
      - face: {toward: [2055, 520]}
      - march: {to: [2055, 520]}
      - face: enemy

# The cannonade had left the Confederate guns little to fire.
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
  - {name: Brander, side: Confederate, guns: 4, position: [1215, 2210], bearing: 142, ammunition: 10 min}
  - {name: McGraw, side: Confederate, guns: 4, position: [1180, 2130], bearing: 139, ammunition: 10 min}
  - {name: Brunson / Zimmerman, side: Confederate, guns: 4, position: [1130, 2040], bearing: 135, ammunition: 10 min}
  - {name: Johnston, side: Confederate, guns: 4, position: [1095, 1960], bearing: 131, ammunition: 10 min}
  - {name: Marye, side: Confederate, guns: 4, position: [1060, 1885], bearing: 127, ammunition: 10 min}
  - {name: Ross, side: Confederate, guns: 6, position: [1050, 1865], bearing: 126, ammunition: 10 min}
  - {name: Wingfield, side: Confederate, guns: 5, position: [1020, 1810], bearing: 123, ammunition: 10 min}
  - {name: Graham, side: Confederate, guns: 4, position: [1095, 1660], bearing: 119, ammunition: 10 min}
  - {name: Wyatt, side: Confederate, guns: 4, position: [1035, 1555], bearing: 112, ammunition: 10 min}
  - {name: Brooke, side: Confederate, guns: 4, position: [1085, 1260], bearing: 97, ammunition: 10 min}
  - {name: Ward, side: Confederate, guns: 4, position: [1085, 1200], bearing: 93, ammunition: 10 min}
  - {name: Woolfolk, side: Confederate, guns: 4, position: [1130, 1080], bearing: 86, ammunition: 10 min}
  - {name: Blount, side: Confederate, guns: 4, position: [1295, 890], bearing: 71, ammunition: 10 min}
  - {name: Caskie, side: Confederate, guns: 4, position: [1240, 820], bearing: 67, ammunition: 10 min}
  - {name: Macon, side: Confederate, guns: 4, position: [1255, 650], bearing: 57, ammunition: 10 min}
  - {name: Stribling, side: Confederate, guns: 6, position: [1220, 580], bearing: 55, ammunition: 10 min}
  - {name: Richardson, side: Confederate, guns: 3, position: [930, 180], bearing: 49, ammunition: 10 min}
  - {name: Norcom, side: Confederate, guns: 3, position: [900, 130], bearing: 48, ammunition: 10 min}
  - {name: Miller, side: Confederate, guns: 3, position: [870, 80], bearing: 47, ammunition: 10 min}
  - {name: Taylor, side: Confederate, guns: 4, position: [830, 520], bearing: 62, ammunition: 10 min}
  - {name: Gilbert, side: Confederate, guns: 4, position: [790, 430], bearing: 60, ammunition: 10 min}
