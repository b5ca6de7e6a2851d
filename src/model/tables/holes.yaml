# Drilling, reaming and tapping. The tables give starting speeds with no life, so every row is `assumed`. Speeds are in
# m/min; three are the least, the row's own and the most. handbook.yaml has HSS drills in most steels, grey iron and brass.
# Uncoated carbide runs at 0.7 of the coated speed, as RedLine and SGS give it for end mills.
version: 1
correct_for: hardness

laws:
  - process: drilling
    materials: {mild-steel: 1.13, steel-45: 1, alloy-steel: 0.78, tool-steel: 0.67, austenitic-stainless: 0.48, martensitic-stainless: 0.57, ph-stainless: 0.23, duplex-stainless: 0.36, grey-iron: 1.11, ductile-iron: 1, titanium: 0.24, nickel-alloy: 0.12, hardened-steel: 0.13}
    grades: {coated-carbide: 1, uncoated-carbide: 0.7}
    q: 0.15
    bands: [{speed: [100, 150, 250], feed: 0.22, diameter: 8, minutes: 30, y: 0.35}]
    longest_minutes: 60
    feeds: [0.05, 0.3]
    trust: assumed
    source: >-
      Sandvik's speed for C45, between that for outside and for through coolant; other materials in the ratio of their
      turning speeds
  - process: drilling
    speeds: {ph-stainless: 8, ductile-iron: 30, titanium: 12, nickel-alloy: 4.3}
    grades: &hss {hss: 1}
    m: 0.2
    q: 0.4
    bands: [{feed: 0.25, diameter: 15, minutes: 30, y: 0.5}]
    longest_minutes: 60
    feeds: &drill_feeds [0.025, 0.64]
    trust: assumed
    source: >-
      ProtoCutter for iron and a textbook for titanium; the rest from 304 or 410 in the ratio of their turning speeds; the
      handbook's exponents for steel
  - process: drilling
    speeds: {aluminium: 107, plastic: 107}
    grades: {hss: 1, uncoated-carbide: 2.7, coated-carbide: 3.86}
    q: 0.25
    bands: &soft_hole [{feed: 0.25, diameter: 15, minutes: 180, y: 0.4}]
    wears_slowly: true
    feeds: *drill_feeds
    trust: assumed
    source: ProtoCutter's speed for aluminium, also used for plastics; the handbook's exponents, and its factor for carbide in turning
  - process: drilling
    speeds: {copper-alloy: 51, leaded-brass: 51}
    grades: {uncoated-carbide: 2.7, coated-carbide: 3.86}
    q: 0.25
    bands: *soft_hole
    wears_slowly: true
    feeds: *drill_feeds
    trust: assumed
    source: LittleMachineShop's speed for HSS; the handbook's exponents, and its factor for carbide in turning

  # The tables give a reamer's feed for a flute and not its flutes, so these are laws of speed alone.
  - process: reaming
    speeds: {alloy-steel: 15, tool-steel: 9, austenitic-stainless: 11, martensitic-stainless: 14, ph-stainless: 5.6, duplex-stainless: 8.3, grey-iron: 17, ductile-iron: 20, titanium: 5.5, nickel-alloy: 2.8}
    grades: *hss
    m: 0.4
    bands: &by_speed [{minutes: 30, y: 0}]
    longest_minutes: 60
    trust: assumed
    source: ProtoCutter's speeds, or else its speed for 304 or 410 in the ratio of the turning speeds; the handbook's m
  - process: reaming
    speeds: {mild-steel: 84, steel-45: 61, alloy-steel: 69, tool-steel: 46, austenitic-stainless: 46, martensitic-stainless: 61, ph-stainless: 24, duplex-stainless: 35, grey-iron: 55, ductile-iron: 91, titanium: 23, nickel-alloy: 12, hardened-steel: 9}
    grades: {uncoated-carbide: 1, coated-carbide: 1.43}
    bands: *by_speed
    longest_minutes: 60
    trust: assumed
    source: ProtoCutter's speeds, or else its speed for 304, 410 or O1 in the ratio of the turning speeds
  - process: reaming
    speeds: {aluminium: 107, copper-alloy: 51, leaded-brass: 51, plastic: 107}
    grades: {hss: 1, uncoated-carbide: 2.14, coated-carbide: 3.06}
    bands: &soft_by_speed [{minutes: 180, y: 0}]
    wears_slowly: true
    trust: assumed
    source: ProtoCutter's speeds for aluminium, also used for plastics, and LittleMachineShop's for brass

  # The charts do not say what their taps are made of, so these rows are for any grade.
  - process: tapping
    speeds: &taps {mild-steel: [10, 17, 24], steel-45: [10, 11, 20], alloy-steel: 8.6, tool-steel: 7.4, austenitic-stainless: [2, 6, 11], martensitic-stainless: 6.3, ph-stainless: 2.9, duplex-stainless: 4.5, grey-iron: [15, 21, 30], ductile-iron: 15, titanium: [3, 3, 12], nickel-alloy: 3}
    m: 0.4
    bands: *by_speed
    longest_minutes: 60
    trust: assumed
    source: tapping charts, or else their speed for C45 or 304 in the ratio of the turning speeds; the handbook's m for reaming
  - process: tapping
    speeds: &soft_taps {aluminium: [15, 46, 46], copper-alloy: [15, 61, 61], leaded-brass: [15, 61, 61], plastic: [15, 30, 30]}
    m: 0.4
    bands: *soft_by_speed
    wears_slowly: true
    trust: assumed
    source: the top speeds of Lavallee & Ide's chart; the handbook's m for reaming
  - process: threading
    speeds: *taps
    grades: *hss
    m: 0.4
    bands: *by_speed
    longest_minutes: 60
    trust: assumed
    source: &as_taps the law for taps
  - process: threading
    speeds: *soft_taps
    grades: *hss
    m: 0.4
    bands: *soft_by_speed
    wears_slowly: true
    trust: assumed
    source: *as_taps
