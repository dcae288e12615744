# What is recorded of 2 July 1863, for `snakemake july2` to score the predictions against.
# Second-hand, from the Official Records as compiled in GitHub's wam94/battle-atlas (MIT, by its
# README). None of it was checked against the original returns.

# The firm losses, in men, with prisoners. Most are the whole battle's returns of brigades whose only
# hard fight was this one.
losses:
  Law: 496
  Robertson: 597
  Kershaw: 630
  Semmes: 430
  Barksdale: 747
  Wofford: 334
  Wilcox: 577
  Wright: 668
  Graham: 740
  Ward: 781
  de Trobriand: 490
  Carr: 790
  Brewster: 778
  Burling: 513
  Vincent: 352
  Tilton: 125
  Sweitzer: 427
  Weed: 200
  Burbank: 447
  Day: 382
  Cross: 330
  Kelly: 198
  Zook: 358
  Brooke: 389

# True if it was driven or repulsed. One that only withdrew or was pushed back is left out.
gave_way:
  Law: true
  Robertson: true
  G. T. Anderson: true
  Benning: false
  Semmes: false
  Barksdale: true
  Wofford: true
  Wilcox: true
  Lang: true
  Wright: true
  Posey: false
  Graham: true
  Ward: true
  Carr: true
  Brewster: true
  Burling: true
  Vincent: false
  Sweitzer: true
  Weed: false
  Burbank: true
  Day: true
  McCandless: false
  Fisher: false
  Nevin: false
  Cross: true
  Kelly: true
  Zook: true
  Brooke: true
  Harrow: true
  Hall: false
  Webb: false
  Smyth: false
  Willard: false

# At dark.
held:
  Little Round Top: Union
  Devil's Den: Confederate
  Wheatfield: neither
  Peach Orchard: Confederate
  Cemetery Ridge: Union
