//! The lathe section against a slow, simple raster, on seeded programs.

use std::f64::consts::PI;

use fastrand::Rng;

use crate::support::{Case, lathe, near};

/// The side of a cell, in mm. Every size in the programs is a multiple of it.
const CELL: f64 = 0.05;
const RADIUS: f64 = 30.0;
const LENGTH: f64 = 50.0;

/// Rows along Z from the face, each of cells from the centre line.
struct Raster(Vec<Vec<bool>>);

/// What one tool takes: cm³, and the most at any one Z and at any one radius, in mm.
struct Taken {
    volume: f64,
    height: f64,
    thickness: f64,
}

impl Raster {
    fn tube(bore: f64) -> Self {
        let row = (0..(RADIUS / CELL) as usize).map(|cell| centre(cell) > bore).collect();
        Self(vec![row; (LENGTH / CELL) as usize])
    }

    /// `is_swept` is given a cell's distance from the face, and its radius.
    fn remove(&mut self, is_swept: impl Fn(f64, f64) -> bool) -> Taken {
        let (mut volume, mut height, mut columns) = (0.0, 0.0f64, vec![0.0; self.0[0].len()]);
        for (z, row) in self.0.iter_mut().enumerate() {
            let mut of_row = 0.0;
            for (r, is_metal) in row.iter_mut().enumerate() {
                if *is_metal && is_swept(centre(z), centre(r)) {
                    *is_metal = false;
                    volume += 2.0 * PI * centre(r) * CELL * CELL / 1000.0;
                    of_row += CELL;
                    columns[r] += CELL;
                }
            }
            height = height.max(of_row);
        }
        Taken { volume, height, thickness: columns.into_iter().fold(0.0, f64::max) }
    }
}

fn centre(cell: usize) -> f64 {
    (cell as f64 + 0.5) * CELL
}

/// A part in the making. Its sizes are radii, and distances from the raw face.
struct Part {
    rng: Rng,
    raster: Raster,
    face: f64,
    /// The front step outside and inside: its radius, and where it ends.
    outside: [f64; 2],
    inside: [f64; 2],
    program: String,
    tools: Vec<String>,
    /// For each tool, its volume and its deepest cut.
    expected: Vec<[f64; 2]>,
}

impl Part {
    fn tenths(&mut self, range: std::ops::Range<u32>) -> f64 {
        f64::from(self.rng.u32(range)) / 10.0
    }

    /// `moves` come after `start`, then the tool leaves by `retract`. Approach and retract are rapids or feeds.
    fn add(&mut self, keys: &str, [start, moves, retract]: [String; 3], expected: [f64; 2]) {
        let number = self.tools.len() + 1;
        let [approach, leave] = [self.rng.bool(), self.rng.bool()].map(|is_fed| if is_fed { "G1" } else { "G0" });
        self.program += &format!(
            "T{number:02}{number:02}|G97 S800 M3|G0 X90. Z20.|{approach} {start} F0.5|G1 {moves} F0.2|{leave} {retract}|G0 X90. Z20.|"
        );
        self.tools.push(format!("{number}: {{{keys}}}"));
        self.expected.push(expected);
    }

    /// A turning tool's side must be found from its moves if the job does not name it.
    fn kind(&mut self, kind: &str) -> String {
        if self.rng.bool() { format!("kind: {kind}") } else { String::new() }
    }

    fn face(&mut self) {
        self.face += self.tenths(3..15);
        let face = self.face;
        let taken = self.raster.remove(|z, _| z < face);
        let moves = [format!("X64. Z-{face:.1}"), "X-1.".to_owned(), "Z2.".to_owned()];
        self.add("kind: turn", moves, [taken.volume, taken.thickness]);
    }

    fn turn(&mut self) {
        let [old_radius, old_end] = self.outside;
        let (radius, end, run) =
            (old_radius - self.tenths(5..25), old_end - self.tenths(40..70), self.tenths(0..2) * 30.0);
        self.outside = [radius, end];
        // It may run out in a taper.
        let surface = |z: f64| if z < end { radius } else { radius + (z - end) / run * (old_radius - radius) };
        let taken = self.raster.remove(|z, r| z < end + run && r > surface(z));
        let moves = format!("Z-{end:.1}|X{:.1} Z-{:.1}", 2.0 * old_radius, end + run);
        let keys = self.kind("turn");
        self.add(
            &keys,
            [format!("X{:.1} Z2.", 2.0 * radius), moves, "X64.|Z2.".to_owned()],
            [taken.volume, taken.height],
        );
        if run == 0.0 && self.rng.bool() {
            self.finish_shoulder();
        }
    }

    fn finish_shoulder(&mut self) {
        let allowance = self.tenths(1..4);
        let [radius, end] = [self.outside[0] - allowance, self.outside[1] + allowance];
        self.outside = [radius, end];
        let taken = self.raster.remove(|z, r| z < end && r > radius);
        let moves = [format!("X{:.1} Z2.", 2.0 * radius), format!("Z-{end:.1}|X64."), "Z2.".to_owned()];
        let keys = self.kind("turn");
        self.add(&keys, moves, [taken.volume, allowance]);
    }

    fn drill(&mut self) {
        let radius = self.tenths(60..90);
        self.inside = [radius, 40.0];
        let taken = self.raster.remove(|z, r| z < 40.0 && r < radius);
        let moves = ["X0. Z2.", "Z-40.", "Z2."].map(str::to_owned);
        self.add(&format!("kind: drill, diameter: {:.1}", 2.0 * radius), moves, [taken.volume, taken.height]);
    }

    fn bore(&mut self) {
        let old_radius = self.inside[0];
        let [radius, end] = [old_radius + self.tenths(5..15), self.inside[1] - self.tenths(40..70)];
        self.inside = [radius, end];
        let taken = self.raster.remove(|z, r| z < end && r < radius);
        let retract = format!("X{:.1}|Z2.", 2.0 * old_radius - 1.0);
        let keys = self.kind("bore");
        self.add(
            &keys,
            [format!("X{:.1} Z2.", 2.0 * radius), format!("Z-{end:.1}"), retract],
            [taken.volume, taken.height],
        );
    }

    fn groove(&mut self) {
        let (width, at, radius) = (self.tenths(20..40), self.tenths(130..160), self.outside[0] - self.tenths(10..20));
        let taken = self.raster.remove(|z, r| (at - width..at).contains(&z) && r > radius);
        let moves = [format!("X64. Z-{at:.1}"), format!("X{:.1}", 2.0 * radius), "X64.".to_owned()];
        self.add(&format!("kind: groove, width: {width}"), moves, [taken.volume, taken.thickness]);
    }
}

fn seeded(seed: u64) -> (Case, Vec<[f64; 2]>) {
    let mut rng = Rng::with_seed(seed);
    let bore = if rng.bool() { 8.0 } else { 0.0 };
    let mut steps: Vec<fn(&mut Part)> = vec![Part::face, Part::turn, Part::turn, Part::turn, Part::bore, Part::bore];
    steps.extend([Part::face, Part::groove]);
    rng.shuffle(&mut steps);
    let mut part = Part {
        rng,
        raster: Raster::tube(bore),
        face: 0.0,
        outside: [RADIUS, 45.0],
        inside: [bore, 45.0],
        program: String::new(),
        tools: Vec::new(),
        expected: Vec::new(),
    };
    if bore == 0.0 {
        part.drill();
    }
    steps.iter().for_each(|step| step(&mut part));
    let stock = format!("{{diameter: {}, bore: {}, length: {LENGTH}}}", 2.0 * RADIUS, 2.0 * bore);
    (lathe(&part.program).job("stock", &stock).job("tools", &format!("{{{}}}", part.tools.join(", "))), part.expected)
}

#[test]
fn each_tools_volume_and_depth_match_the_raster() {
    for seed in 0..60 {
        let (case, expected) = seeded(seed);
        let out = case.budget();
        assert!(out.list("warnings").iter().all(|warning| warning["code"] != "rapid-in-stock"), "{}", out.text);
        for (tool, [volume, depth]) in (1..).zip(expected) {
            println!("seed {seed}, tool {tool}");
            near(out.figure_of(tool, "volume_cm3"), volume, 0.5);
            near(out.figure_of(tool, "deepest_mm"), depth, 1.0);
        }
    }
}

#[test]
fn a_finishing_pass_up_a_high_shoulder_is_as_deep_as_what_was_left() {
    let rough = "T0101|G50 S3000|G96 S200 M3|G0 X104. Z2.|G71 U2. R0.5|G71 P1 Q2 U0.4 W0.2 F0.3";
    let case = lathe(&format!("{rough}|N1 G0 X40.|G1 Z-30. F0.1|N2 X104.|T0202|G0 X104. Z2.|G70 P1 Q2")).bar(100.0);
    let out = case.budget();
    near(out.figure_of(2, "deepest_mm"), 0.2, 1.0);
    let deeper = out.list("advice").iter().filter(|advice| advice["tool"] == 2 && advice["code"] == "depth");
    assert_eq!(deeper.count(), 0);
}

#[test]
fn g73_states_its_own_stock() {
    // Three passes over 3 mm are 1.5 apart, and the skin is one step outside the first.
    let cycle = "G73 U3. W1. R3|G73 P1 Q2 U0.4 W0.1 F0.3|N1 G0 X30. Z2.|G1 Z-20.|X80.|Z-45.|N2 X96.";
    let case = lathe(&format!("T0101|G50 S2000|G96 S150 M3|G0 X100. Z5.|{cycle}"));
    for case in [case.clone(), case.bar(96.0)] {
        near(case.budget().figure("deepest_mm"), 1.5, 1.0);
    }
}

#[test]
fn limits_hold_for_the_jobs_bar_under_g73_too() {
    // By its own words the passes are 2 deep. On the bar the first is 4.8 deep.
    let cycle = "G73 U2. W0 R2|G73 P1 Q2 U0.4 W0.1 F0.35|N1 G0 X36. Z2.|G1 Z-40.|N2 X52.";
    let case = lathe(&format!("T0101|G50 S3000|G96 S250 M3|G0 X56. Z5.|{cycle}")).tool("kind: turn").faster();
    let limited = case.clone().set(&format!("spindle.power_kw={}", 2.0 * case.budget().figure("peak_power_kw/before")));
    assert_eq!(limited.clone().bar(50.0).run().why_kept("S250"), "spindle.power_kw");
    assert!(limited.bar(44.0).run().words().contains("S275"));
}

#[test]
fn a_finishing_pass_down_a_face_or_along_a_groove_is_as_deep_as_what_was_left() {
    let faced = "G72 W2. R0.5|G72 P1 Q2 U0.4 W0.1 F0.3|N1 G0 Z-12.|G1 X30. F0.1|Z-5.|X20.|N2 Z2.|G70 P1 Q2";
    let out = lathe(&format!("T0101|G50 S3000|G96 S200 M3|G0 X52. Z2.|{faced}")).bar(50.0).tool("kind: turn").budget();
    near(out.figure("deepest_mm"), 2.0, 1.0);
    for (start, end) in [("-20.", "-30.1"), ("-30.", "-19.9")] {
        let grooved = format!("G75 R0.5|G75 X40.2 Z-30. P3000 Q2500 F0.1|G0 Z{start}|G1 X40.|Z{end}|X52.");
        let case = lathe(&format!("T0101|G97 S800 M3|G0 X52. Z-20.|{grooved}")).bar(50.0);
        near(case.tool("kind: groove, width: 3").budget().figure("deepest_mm"), 3.0, 1.0);
    }
}

#[test]
fn a_new_taper_alone_makes_another_box_cycle_pass() {
    let case = lathe("T0101|G97 S800 M3|G0 X52. Z2.|G90 X50. Z-30. R-2. F0.3|R-4.|R-6.").bar(50.0);
    // The last pass leaves the face at a radius of 25 - 6 * 30 / 32.
    let cone = 30.0 * PI / 3.0 * (19.375f64.powi(2) + 19.375 * 25.0 + 625.0);
    near(1000.0 * case.budget().figure("volume_cm3"), PI * 625.0 * 30.0 - cone, 0.1);
}

#[test]
fn a_face_groove_that_is_plunged_and_then_turned_is_as_deep_as_its_blade_is_wide() {
    let case =
        lathe("T0101|G97 S800 M3|G0 X70. Z1.|G1 Z-2.5 F0.1|X44.|G0 Z1.").job("stock", "{diameter: 120, bore: 40}");
    let out = case.tool("kind: groove, width: 4").budget();
    near(out.figure("deepest_mm"), 4.0, 0.1);
    near(1000.0 * out.figure("volume_cm3"), PI * (39.0 * 39.0 - 22.0 * 22.0) * 2.5, 0.1);
}

/// Blocks that lead through these points, each a radius and a distance from the face.
fn through(points: impl Iterator<Item = [f64; 2]>) -> String {
    points.map(|[r, z]| format!("X{:.4} Z{:.4}", 2.0 * r, -z)).collect::<Vec<_>>().join("|")
}

#[test]
fn cuts_over_and_under_a_fine_contour_take_what_geometry_says() {
    // Ten whole waves over 60 mm, so the mean square of the radius is the mean's square and a half.
    let wave = |mean: f64| (0..=6000).map(move |at| [mean + (f64::from(at) * PI / 300.0).sin(), f64::from(at) / 100.0]);
    let program = [
        format!("T0101|G97 S800 M3|G0 X56. Z2.|G1 F0.2|{}|G0 X70.|Z2.", through(wave(28.0))),
        format!("T0202|G0 X55. Z2.|G1 F0.2|{}|G0 X70.|Z2.", through(wave(27.5))),
        "T0303|G0 X22. Z2.|G1 Z-50.|G0 X18.|Z2.".to_owned(),
        "T0404|G0 X26. Z0.|G1 X22. Z-40.|G0 X18.|Z2.|X70.".to_owned(),
        "T0505|G0 X70. Z-54.|G1 X40.|G0 X70.".to_owned(),
    ];
    let tools = "{1: {kind: turn}, 2: {kind: turn}, 3: {kind: bore}, 4: {kind: bore}, 5: {kind: groove, width: 6}}";
    let out = lathe(&program.join("|")).job("stock", "{diameter: 60, bore: 20}").job("tools", tools).budget();
    let rings = [
        60.0 * (900.0 - 784.5),
        60.0 * (784.0 - 756.25),
        50.0 * (121.0 - 100.0),
        40.0 * ((169.0 + 143.0 + 121.0) / 3.0 - 121.0),
        6.0 * (756.75 - 400.0),
    ];
    for (tool, ring) in (1..).zip(rings) {
        near(1000.0 * out.figure_of(tool, "volume_cm3"), PI * ring, 0.1);
    }
}

#[test]
fn a_finishing_pass_over_a_fine_face_contour_takes_what_was_left_in_either_direction() {
    let dome = |depth: f64| (0..=5000).map(move |at| f64::from(at) / 200.0).map(move |r| [r, depth + r * r / 250.0]);
    let rough = format!("T0101|G97 S800 M3|G0 X54. Z-3.|G1 F0.2|{}|G0 Z2.", through(dome(0.5).rev()));
    let inwards = format!("G0 X54.|Z-3.3|G1|{}", through(dome(0.8).rev()));
    let outwards = format!("G0 X0.|G1|{}", through(dome(0.8)));
    for finish in [inwards, outwards] {
        let case = lathe(&format!("{rough}|T0202|{finish}|G0 Z2.")).bar(50.0);
        let out = case.job("tools", "{1: {kind: turn}, 2: {kind: turn}}").budget();
        near(1000.0 * out.figure_of(2, "volume_cm3"), PI * 625.0 * 0.3, 0.5);
    }
}
