# Milling, in a full slot. Makers give starting speeds with no life, so every row is `assumed`. Speeds are in m/min; three
# are the least, the row's own and the most that makers list for such tools.
# The handbook's constants overstate measured lives many times, so only its x and y are used.
# A tooth is in the metal for half of a turn, so life levels off at twice the 60 minutes of turning.
version: 1
correct_for: hardness

laws:
  # Solid cutters. Feed and depth count in those of the reference slot: D/200 a tooth (0.2 mm at most) and D/2 deep.
  - process: milling
    speeds: &solid
      mild-steel: [85, 255, 300]
      steel-45: [85, 225, 250]
      alloy-steel: [70, 200, 240]
      tool-steel: [64, 165, 200]
      austenitic-stainless: [60, 85, 130]
      martensitic-stainless: 92
      ph-stainless: 64
      duplex-stainless: 64
      grey-iron: [80, 212, 275]
      ductile-iron: [90, 175, 200]
      titanium: [20, 75, 128]
      nickel-alloy: [20, 27.5, 75]
      hardened-steel: [20, 60, 80]
    grades: {coated-carbide: 1}
    m: 0.3
    x: 0.1
    bands: &slot [{minutes: 30, y: 0.4}]
    longest_minutes: 120
    built_up_edge: &steels {mild-steel: 80, steel-45: 80, alloy-steel: 80}
    feeds: &solid_feeds [0.4, 2]
    trust: assumed
    source: the middle of Iscar's speeds, with Pramet's exponent; for stainless steels also Pramet's factors
  - process: milling
    speeds: *solid
    grades: {uncoated-carbide: 0.7}
    x: 0.1
    bands: *slot
    longest_minutes: 120
    built_up_edge: *steels
    feeds: *solid_feeds
    trust: assumed
    source: the coated speeds times 0.7, as RedLine and SGS give it
  - process: milling
    speeds: {mild-steel: [20, 34, 35], steel-45: [8, 30, 35], alloy-steel: [11, 20, 30], tool-steel: [12, 15, 15], austenitic-stainless: [7.5, 22, 24], martensitic-stainless: 24, ph-stainless: 16, duplex-stainless: 16, grey-iron: [21, 25, 30], ductile-iron: 21, titanium: 12, nickel-alloy: 7}
    grades: {hss: 1}
    x: 0.1
    bands: *slot
    longest_minutes: 120
    feeds: *solid_feeds
    trust: assumed
    source: LittleMachineShop, the University of Pennsylvania and FreeCAD's FeedsAndSpeeds cards; where they have none, in the ratio of the carbide speeds
  - process: milling
    speeds: {aluminium: [200, 750, 850], copper-alloy: [76, 457, 457], leaded-brass: [76, 457, 457], plastic: [61, 500, 500]}
    grades: {coated-carbide: 1, uncoated-carbide: 1}
    m: 0.28
    x: 0.1
    bands: &soft_slot [{minutes: 180, y: 0.4}]
    wears_slowly: true
    feeds: &soft_feeds [0.4, 3]
    trust: assumed
    source: the top speeds of Tungaloy, Harvey Tool and Curbell, with the handbook's m for aluminium
  - process: milling
    speeds: {aluminium: [50, 175, 175], copper-alloy: [30, 200, 200], leaded-brass: [30, 200, 200], plastic: [122, 225, 225]}
    grades: {hss: 1}
    m: 0.28
    x: 0.1
    bands: *soft_slot
    wears_slowly: true
    feeds: *soft_feeds
    trust: assumed
    source: the top speeds of FreeCAD's FeedsAndSpeeds cards, with the handbook's m for aluminium

  # Cutters with inserts. The feed is a tooth's. In other materials they take the law of solid cutters.
  - process: indexable-milling
    speeds: &indexable
      mild-steel: [130, 240, 320]
      steel-45: [120, 200, 325]
      alloy-steel: [100, 180, 290]
      tool-steel: [80, 160, 220]
      austenitic-stainless: [70, 120, 180]
      martensitic-stainless: 130
      ph-stainless: [100, 100, 160]
      duplex-stainless: [110, 110, 170]
      grey-iron: [220, 270, 320]
      ductile-iron: [160, 215, 250]
    grades: {coated-carbide: 1}
    m: 0.3
    x: 0.1
    bands: &insert_slot [{feed: 0.15, depth: 5, minutes: 30, y: 0.4}]
    longest_minutes: 120
    built_up_edge: *steels
    feeds: &insert_feeds [0.1, 0.3]
    trust: assumed
    source: a maker's speeds for a slot, and Iscar's for iron, at Mitsubishi's feed and with Pramet's exponent
  - process: indexable-milling
    speeds: *indexable
    grades: {uncoated-carbide: 0.7}
    x: 0.1
    bands: *insert_slot
    longest_minutes: 120
    built_up_edge: *steels
    feeds: *insert_feeds
    trust: assumed
    source: the coated speeds times 0.7, as for solid cutters
