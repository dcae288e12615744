# The paper's ensemble on a second seed that played no part in choosing the baseline.
extends: paper.yaml
seed: 3
