# What is recorded of 3 July, which july3-extended.yaml and july3-paper.yaml are both fitted to.
# baseline/history-record.yaml credits the sources. The errors are ours: they are widest for
# estimates, and allow for the model's own roughness.
scenario: ../../baseline/july3.yaml

measures:
  Armistead lost: {losses: {units: Armistead, share: true}}
  Garnett lost: {losses: {units: Garnett, share: true}}
  Kemper lost: {losses: {units: Kemper, share: true}}
  Wilcox lost: {losses: {units: Wilcox, share: true}}
  Lane lost: {losses: {units: Lane, share: true}}
  Lang lost: {losses: {units: Lang, share: true}}
  8 OH lost: {losses: {units: 8 OH / 126 NY, share: true}}
  Webb lost: {losses: {units: Webb, share: true}}
  Stannard lost: {losses: {units: Stannard, share: true}}
  prisoners: {losses: {units: [Armistead, Garnett, Kemper], cause: captured}}
  Armistead to the line:
    approach: {units: Armistead, to_units: &line [Willard, Smyth, Webb, Hall, Harrow, Stone, Stannard, Cross, Kelly]}
  Garnett to the line: {approach: {units: Garnett, to_units: *line}}
  Kemper to the line: {approach: {units: Kemper, to_units: *line}}
  Fry to the line: {approach: {units: Fry, to_units: *line}}
  Brockenbrough to the line: {approach: {units: Brockenbrough, to_units: *line}}
  Lang to the line: {approach: {units: Lang, to_units: *line}}
  Wilcox to the line: {approach: {units: Wilcox, to_units: *line}}
  left in retreat: {retreating: {units: [Brockenbrough, Davis], at: 25 min}}
  general retreat:
    break_time: {units: [Lane, Lowrance, Marshall, Fry, Armistead, Garnett, Kemper], share: 0.5}
  Union in retreat: {retreating: {units: defender, at: 35 min}}

fit:
  observed:
    attacker_casualties: {between: [5600, 6800]}
    defender_casualties: {between: [1300, 2300]}
    Armistead lost: {value: 72%, sd: 10%}
    Garnett lost: {value: 66%, sd: 10%}
    Kemper lost: {value: 46%, sd: 10%}
    Wilcox lost: {value: 17%, sd: 10%}
    Lane lost: {value: 45%, sd: 15%}
    Lang lost: {value: 39%, sd: 15%}
    8 OH lost: {value: 35%, sd: 15%}
    Webb lost: {value: 45%, sd: 15%}
    Stannard lost: {value: 16%, sd: 10%}
    # Pickett's brigades list 1499 missing, many of whom were dead or wounded.
    prisoners: {between: [700, 1500]}
    # A centroid is some 50 m behind the leading men.
    Armistead to the line: {at_most: 80, sd: 30}
    Garnett to the line: {at_most: 80, sd: 30}
    Kemper to the line: {at_most: 80, sd: 30}
    Fry to the line: {at_most: 80, sd: 30}
    Brockenbrough to the line: {at_least: 150, sd: 50}
    Lang to the line: {at_least: 150, sd: 50}
    Wilcox to the line: {at_least: 150, sd: 50}
    # The order is surer than the minutes. The left went first, and the Union line held.
    left in retreat: {at_least: 50%, sd: 25%}
    general retreat: {between: [22 min, 35 min]}
    Union in retreat: {at_most: 10%, sd: 5%}
