# 2 July by our rules, with the constants that 3 July taught. `snakemake july2` scores it.
extends: july2-errors.yaml
builds_on: july3-extended.yaml

variants:
  Hood up the road:  # as Lee ordered
    set:
      units.Law.orders:
        - march: {to: [1330, 1060], bearing: 45}
        - march: {to: [1610, 1895], bearing: 19}
        - march: {to: [2215, 2850], bearing: 32}
        - face: enemy
      units.Robertson.orders:
        - march: {to: [1005, 1300], bearing: 30}
        - march: {to: [1255, 2055], bearing: 18}
        - march: {to: [1910, 3075], bearing: 33}
        - face: enemy
      units.G. T. Anderson.orders:
        - march: {to: [1005, 1300], bearing: 75}
        - march: {to: [1255, 2055], bearing: 18}
        - march: {to: [1910, 3075], bearing: 33}
        - face: enemy
      units.Benning.orders:
        - march: {to: [1330, 1060], bearing: 72}
        - march: {to: [1610, 1895], bearing: 19}
        - march: {to: [2215, 2850], bearing: 32}
        - face: enemy
