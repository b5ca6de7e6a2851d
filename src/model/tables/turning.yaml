# Turning, grooving, parting and threading. Speeds are in m/min; three are the least, the row's own and the most.
# Under `materials` and `grades` stands a factor on the row's speed. A row with no `m` takes its grade's.
version: 1
correct_for: hardness

laws:
  # Coated carbide, at a stated life.
  - process: turning
    speeds: {mild-steel: [200, 345, 510], steel-45: [150, 305, 455], alloy-steel: [150, 237, 460]}
    grades: &coated {coated-carbide: 1}
    x: 0.22
    bands: &steel_cut [{feed: 0.4, depth: 2.5, lead_angle: 75, minutes: 15, y: 0.35}]
    longest_minutes: 60
    built_up_edge: &steels {mild-steel: 80, steel-45: 80, alloy-steel: 80, tool-steel: 80}
    feeds: &steel_feeds [0.1, 0.8]
    depths: &depths [0.25, 10]
    spread: 3
    trust: two-sources
    source: Sandvik's 15-minute speeds, which Machinery's Handbook agrees with; the lowest speeds are Sumitomo's
  - process: turning
    speeds: {tool-steel: 205}
    grades: *coated
    x: 0.22
    bands: *steel_cut
    longest_minutes: 60
    built_up_edge: *steels
    feeds: *steel_feeds
    depths: *depths
    trust: one-source
    source: &sandvik Sandvik's 15-minute speeds, with the effect of depth from Machinery's Handbook
  - process: turning
    speeds: {austenitic-stainless: [120, 145, 200], martensitic-stainless: [120, 175, 225], ph-stainless: 70, duplex-stainless: 109}
    grades: *coated
    x: 0.22
    bands: [{feed: 0.4, depth: 2.5, lead_angle: 75, minutes: 15, y: 0.49}]
    longest_minutes: 60
    feeds: [0.1, 0.6]
    depths: *depths
    trust: one-source
    source: Sandvik's 15-minute speeds, with Kyocera's lowest speeds and Pramet's factor for duplex
  - process: turning
    speeds: {grey-iron: 338, ductile-iron: 305}
    grades: *coated
    m: 0.29
    x: 0.22
    bands: [{feed: 0.4, depth: 2.5, lead_angle: 75, minutes: 15, y: 0.33}]
    longest_minutes: 60
    feeds: [0.2, 0.6]
    depths: *depths
    trust: one-source
    source: *sandvik

  # Uncoated carbide and HSS, at a stated life.
  - process: turning
    speeds: {mild-steel: 205, steel-45: 180, alloy-steel: 125}
    grades: &uncoated {uncoated-carbide: 1}
    x: 0.22
    bands: [{feed: 0.43, depth: 2.54, lead_angle: 75, minutes: 15, y: 0.35}]
    longest_minutes: 60
    built_up_edge: *steels
    feeds: [0.2, 0.9]
    depths: *depths
    spread: 3
    trust: one-source
    source: Machinery's Handbook's 15-minute speeds, as the geometric mean of its hard and its tough grade
  - process: turning
    speeds: {mild-steel: 34, steel-45: 30, alloy-steel: 27}
    grades: &hss {hss: 1}
    x: 0.14
    bands: [{feed: 0.3, depth: 3.2, lead_angle: 75, minutes: 180, y: 0.42}]
    longest_minutes: 360
    feeds: &hss_feeds [0.05, 0.8]
    depths: *depths
    trust: one-source
    source: Machinery's Handbook's speeds; brought to a light cut, they match those that LittleMachineShop states for 180 minutes
  - process: turning
    speeds: {tool-steel: 38, austenitic-stainless: 38, duplex-stainless: 28.5, grey-iron: 55}
    grades: *hss
    x: 0.14
    bands: &light_hss_cut [{feed: 0.1, depth: 1, lead_angle: 75, minutes: 180, y: 0.42}]
    longest_minutes: 360
    feeds: *hss_feeds
    depths: *depths
    trust: one-source
    source: LittleMachineShop's 180-minute speeds, with Pramet's factor for duplex

  # Aluminium and brass, at a stated life.
  - process: turning
    speeds: {aluminium: [250, 2000, 2500]}
    grades: &any_carbide {coated-carbide: 1, uncoated-carbide: 1}
    m: 0.4
    x: 0.12
    bands: &soft_cut [{feed: 0.4, depth: 2.5, lead_angle: 75, minutes: 15, y: 0.25}]
    wears_slowly: true
    feeds: &soft_feeds [0.15, 0.8]
    trust: two-sources
    source: Sandvik's 15-minute speed, which LittleMachineShop agrees with; m from the Tabellenbuch Zerspantechnik, x and y from the handbook
  - process: turning
    speeds: {copper-alloy: [65, 500, 630], leaded-brass: [65, 500, 630]}
    grades: *any_carbide
    m: 0.23
    x: 0.12
    bands: *soft_cut
    wears_slowly: true
    feeds: *soft_feeds
    trust: one-source
    source: Sandvik's 15-minute speed, with the handbook's exponents

  # Where no table states a life.
  - process: turning
    speeds: {titanium: 72, nickel-alloy: 37, hardened-steel: 40}
    grades: *coated
    x: 0.22
    bands: *steel_cut
    longest_minutes: 60
    feeds: [0.05, 0.4]
    trust: assumed
    source: >-
      titanium as 304 times Groover's machinability ratio, nickel as steel-45 times the ratio of Iscar's end-mill speeds,
      and hardened steel as tool steel at 560 HB
  - process: turning
    speeds: {tool-steel: 205, austenitic-stainless: 145, martensitic-stainless: 175, ph-stainless: 70, duplex-stainless: 109, grey-iron: 338, ductile-iron: 305, titanium: 72, nickel-alloy: 37, hardened-steel: 40}
    grades: {uncoated-carbide: 0.6}
    x: 0.22
    bands: *steel_cut
    longest_minutes: 60
    built_up_edge: *steels
    feeds: [0.1, 0.6]
    trust: assumed
    source: the coated speeds times 0.6, which is the ratio in steel
  - process: turning
    speeds: {martensitic-stainless: 45, ph-stainless: 15.5, ductile-iron: 69, nickel-alloy: 9.6}
    grades: *hss
    x: 0.14
    bands: *light_hss_cut
    longest_minutes: 360
    feeds: [0.05, 0.3]
    trust: assumed
    source: Uddeholm for PH steel; the rest from 304 or grey iron, in the ratio of their drilling or carbide speeds
  - process: turning
    speeds: {titanium: 12}
    grades: *hss
    x: 0.14
    bands: *light_hss_cut
    longest_minutes: 360
    feeds: [0.05, 0.3]
    spread: 10
    trust: unverified
    source: notes on Machinery's Handbook, with a life of 180 minutes assumed
  - process: turning
    speeds: {plastic: [149, 500, 597]}
    grades: *any_carbide
    m: 0.28
    x: 0.12
    bands: [{feed: 0.25, depth: 2.5, lead_angle: 75, minutes: 180, y: 0.25}]
    wears_slowly: true
    feeds: [0.1, 0.5]
    trust: assumed
    source: Curbell's top speed for nylon, with the handbook's exponents for aluminium
  - process: turning
    speeds: {plastic: 168}
    grades: *hss
    m: 0.28
    x: 0.12
    bands: [{feed: 0.1, depth: 1, lead_angle: 75, minutes: 180, y: 0.25}]
    wears_slowly: true
    feeds: [0.1, 0.5]
    trust: assumed
    source: LittleMachineShop's speed for aluminium, as no table for plastics was found

  # An HSS blade, and any blade in a material that wears slowly, takes the turning law.
  - process: grooving
    materials: &as_turning {mild-steel: 1.13, steel-45: 1, alloy-steel: 0.78, tool-steel: 0.67, austenitic-stainless: 0.48, martensitic-stainless: 0.57, ph-stainless: 0.23, duplex-stainless: 0.36, grey-iron: 1.11, ductile-iron: 1, titanium: 0.24, nickel-alloy: 0.12, hardened-steel: 0.13}
    grades: &carbides {coated-carbide: 1, uncoated-carbide: 0.6}
    bands: [{speed: [101, 315, 315], feed: 0.05, minutes: 15, y: 0.35}]
    longest_minutes: 60
    built_up_edge: *steels
    feeds: &blade_feeds [0.05, 0.5]
    trust: assumed
    source: &blades Sandvik's speed for C45, and Ingersoll's lowest; other materials and uncoated carbide in the ratio of their turning speeds
  - process: parting
    materials: *as_turning
    grades: *carbides
    bands: [{speed: [101, 265, 265], feed: 0.05, minutes: 15, y: 0.35}]
    longest_minutes: 60
    built_up_edge: *steels
    feeds: *blade_feeds
    trust: assumed
    source: *blades

  # A thread's feed is its pitch, so these are laws of speed alone. An HSS threading tool is in holes.yaml, with the taps.
  - process: threading
    speeds: {mild-steel: [115, 152, 190], steel-45: [110, 145, 180], alloy-steel: [75, 122, 180], tool-steel: [80, 100, 120], austenitic-stainless: [90, 115, 140], grey-iron: [125, 142, 160], ductile-iron: [60, 95, 130]}
    grades: *carbides
    bands: &thread_cut [{minutes: 15, y: 0}]
    longest_minutes: 60
    trust: assumed
    source: the middle of Iscar's speeds; uncoated carbide as in turning
  - process: threading
    speeds: {martensitic-stainless: 139, ph-stainless: 56, duplex-stainless: 86, titanium: 35, nickel-alloy: 17, hardened-steel: 19}
    grades: *carbides
    bands: *thread_cut
    longest_minutes: 60
    trust: assumed
    source: Iscar's speeds for 304 or C45, in the ratio of the turning speeds
  - process: threading
    speeds: {aluminium: [80, 220, 220], copper-alloy: [80, 255, 255], leaded-brass: [80, 255, 255], plastic: 220}
    grades: *any_carbide
    m: 0.28
    bands: [{minutes: 180, y: 0}]
    wears_slowly: true
    trust: assumed
    source: the top of Iscar's speeds, with aluminium's for plastics
