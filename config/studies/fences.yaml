# The paper's ensemble with every fence torn down. The stone walls stay.
extends: paper.yaml
cases: 150

variants:
  no-fences:
    set: {terrain.omit: [fence_worm, fence_post_and_rail, fence_unknown]}
