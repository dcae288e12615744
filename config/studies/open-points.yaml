# The paper's ensemble with other answers to two points that the paper leaves open:
# whether a retreating unit can rally, and the area that divides the rates of fire.
extends: paper.yaml
cases: 150

variants:
  no-rally: {set: {model.rally: false}}
  fire-area-halved: {scale: {model.fire_area: 0.5}}
  fire-area-doubled: {scale: {model.fire_area: 2}}
