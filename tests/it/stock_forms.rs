//! Round bar on a mill, an STL, and a casting.

use std::f64::consts::PI;

use crate::air::on_block;
use crate::shop_file::{budget, warns};
use crate::support::binary::Folder;
use crate::support::control::Dialect;
use crate::support::{Case, at, lathe, near};

#[test]
fn round_bar_stands_where_the_job_says() {
    let bar = |program: &str| on_block(program).job("stock", "{diameter: 60, x: 100, y: 50, z: [-30, 0]}");
    let through_the_middle = "G0 X60. Y50.|Z-5.|G1 X140. F600.";
    // A strip 10 wide across a circle of radius 30.
    let strip = 2.0 * (5.0 * (900.0f64 - 25.0).sqrt() + 900.0 * (5.0f64 / 30.0).asin());
    near(bar(through_the_middle).budget().figure("volume_cm3"), strip * 5.0 / 1e3, 2.0);
    // This corner is inside the square around the bar, and 12 mm clear of the bar.
    let corner = bar(&format!("{through_the_middle}|G0 Z5.|X115. Y102.|Z-5.|G1 X152. Y65."));
    assert_eq!(corner.run().feeds(Dialect::Mill), [600.0, 3000.0]);
    assert_eq!(corner.block([70.0, 130.0], [20.0, 80.0], [-30.0, 0.0]).run().feeds(Dialect::Mill)[1], 600.0);
}

type Triangle = [[f32; 3]; 3];

/// The twelve faces of each box.
fn boxes(all: &[[[f32; 2]; 3]]) -> Vec<Triangle> {
    let faces = [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]];
    let of_box = |[x, y, z]: [[f32; 2]; 3]| {
        let corner = move |index: usize| [x[index >> 2], y[index >> 1 & 1], z[index & 1]];
        faces.into_iter().flat_map(move |[a, b, c, d]| [[a, b, c].map(corner), [a, c, d].map(corner)])
    };
    all.iter().copied().flat_map(of_box).collect()
}

fn binary(triangles: &[Triangle]) -> Vec<u8> {
    let mut bytes = format!("{:80}", "solid, though it is binary").into_bytes();
    bytes.extend((triangles.len() as u32).to_le_bytes());
    for triangle in triangles {
        bytes
            .extend([0; 12].into_iter().chain(triangle.iter().flatten().flat_map(|at| at.to_le_bytes())).chain([0; 2]));
    }
    bytes
}

fn text(triangles: &[Triangle]) -> String {
    let vertex = |[x, y, z]: [f32; 3]| format!("   vertex {x:e} {y} {z}\r\n");
    let facet = |corners: &Triangle| {
        format!(" facet normal 0 0 0\r\n  outer loop\r\n{}  endloop\r\n endfacet\r\n", corners.map(vertex).concat())
    };
    format!("solid blank\r\n{}endsolid blank\r\n", triangles.iter().map(facet).collect::<String>())
}

/// A plate with its top at Z-10, and a boss from X40 to X60 that stands up to Z0.
const BOSS: [[[f32; 2]; 3]; 2] =
    [[[0.0, 100.0], [0.0, 60.0], [-30.0, -10.0]], [[40.0, 60.0], [20.0, 40.0], [-10.0, 0.0]]];

/// A slot through the boss, and a pass back beside it.
fn over(model: impl AsRef<[u8]>, keys: &str) -> Folder {
    let folder = Folder::new();
    folder.write("a.nc", on_block("G0 X-10. Y30.|Z-4.|G1 X110. F600.|G0 Y8.|G1 X-10.").program);
    folder.write("blank.stl", model);
    let job = "machine: haas-vf2\nmaterial: steel-45\ngrade: coated\ntools: {1: {kind: end-mill, diameter: 10}}";
    folder.write("a.job.yaml", format!("{job}\nstock: {{stl: blank.stl, {keys}}}"));
    folder
}

fn has_air_feed(folder: &Folder) -> bool {
    folder.ok("optimize a.nc --objective time").stdout.contains("F3000.")
}

#[test]
fn an_stl_is_cut_as_it_stands_however_it_was_saved() {
    let model = boxes(&BOSS);
    let moved: Vec<Triangle> =
        model.iter().map(|corners| corners.map(|[x, y, z]| [x + 254.0, y, z + 25.4].map(|mm| mm / 25.4))).collect();
    for folder in [
        over(binary(&model), "units: mm"),
        over(text(&model), "units: mm"),
        over(format!("\u{feff}{}", text(&model).to_uppercase().replace('.', ",")), "units: mm"),
        over(binary(&moved), "units: inch, origin: [10, 0, 1]"),
    ] {
        let report = budget(&folder, "a.nc");
        near(at(&report, "tools/0/volume_cm3"), 20.0 * 10.0 * 4.0 / 1e3, 2.0);
        assert!(report["stock"][0]["stl"] == true && has_air_feed(&folder));
    }
}

#[test]
fn an_stl_keeps_its_margin_and_its_thinnest_rib() {
    let with = |more: [[f32; 2]; 3]| over(binary(&boxes(&[BOSS[0], BOSS[1], more])), "units: mm");
    // The cutter's side is at Y13, and its tip at Z-4.
    assert!(has_air_feed(&with([[70.0, 80.0], [17.0, 20.0], [-10.0, 0.0]])));
    assert!(!has_air_feed(&with([[70.0, 80.0], [14.5, 20.0], [-10.0, 0.0]])));
    assert!(!has_air_feed(&with([[70.0, 80.0], [0.0, 20.0], [-10.0, -5.5]])));
    assert!(!has_air_feed(&with([[70.02, 70.03], [0.0, 20.0], [-10.0, 0.0]])));
    let in_the_wrong_units = over(binary(&boxes(&BOSS)), "units: inch");
    assert!(warns(&budget(&in_the_wrong_units, "a.nc"), "stock-missed") && !has_air_feed(&in_the_wrong_units));
}

#[test]
fn a_bad_stl_is_refused() {
    let (model, whole) = (boxes(&BOSS), text(&boxes(&BOSS)));
    over(binary(&model), "margin: 1").fails("budget a.nc", 2, &["does not state its units", "a.job.yaml:5"]);
    for (bytes, says) in [
        (binary(&model)[..500].to_vec(), "incomplete or damaged"),
        (whole[..whole.rfind(" facet").unwrap()].into(), "incomplete or damaged"),
        (whole.replacen("vertex 0e0 0 ", "vertex 0 ", 1).into(), "line 4"),
        (binary(&[[[f32::NAN; 3]; 3]]), "damaged"),
        (binary(&model[..1]), "flat"),
    ] {
        over(bytes, "units: mm").fails("budget a.nc", 2, &[says]);
    }
    over(binary(&model), "units: mm").fails("budget a.nc -m haas-st20", 2, &["an STL", "is a lathe"]);
}

fn casting(program: &str) -> Case {
    lathe(&format!("T0101|G50 S2000|G96 S150 M3|{program}|G0 X200. Z100.|M30")).job("stock", "{allowance: 3}")
}

#[test]
fn a_casting_has_its_allowance_on_every_machined_face() {
    let out = casting("G0 X46. Z5.|G1 Z-80. F0.25|G0 X60.").budget();
    assert!(out.is_within_limits, "{}", out.text);
    near(out.figure("depth_mm"), 3.0, 3.0);
    near(out.figure("volume_cm3"), PI * (26.0 * 26.0 - 23.0 * 23.0) * 80.0 / 1e3, 3.0);

    // Two diameters, each with a shoulder behind it. From bar, the first pass would be 28 mm deep.
    let stepped = casting("G0 X40. Z5.|G1 Z-30. F0.25|X90.|Z-50.|X104.").budget();
    let skin = PI * (23.0f64.powi(2) - 20.0f64.powi(2)) * 27.0
        + PI * (48.0f64.powi(2) - 20.0f64.powi(2)) * 3.0
        + PI * (48.0f64.powi(2) - 45.0f64.powi(2)) * 20.0
        + PI * (55.0f64.powi(2) - 48.0f64.powi(2)) * 3.0;
    assert!(stepped.is_within_limits && stepped.says("a casting with 3 on each machined face"), "{}", stepped.text);
    near(stepped.figure("volume_cm3"), skin / 1e3, 3.0);

    let faced = casting("G0 X60. Z0|G1 X-1. F0.2|G0 Z5.|X46.|G1 Z-40. F0.25|X60.").budget();
    let shoulder = PI * (33.0 * 33.0 - 26.0 * 26.0) * 3.0;
    near(faced.figure("volume_cm3"), (PI * (26.0 * 26.0 * 43.0 - 23.0 * 23.0 * 40.0) + shoulder) / 1e3, 3.0);
}

#[test]
fn a_casting_proves_no_air() {
    let program = "G0 X70. Z5.|G1 Z-80. F0.25|G0 X72. Z5.|X46.|G1 Z-80.|X60.";
    let case = casting(program).set("feed.air_mm_min=3000").job("feed_rise", "20").for_time();
    assert!(case.run().list("changes").is_empty());
    assert!(!case.bar(52.0).run().list("changes").is_empty());
    assert!(on_block("G1 X5. F100.").job("stock", "{allowance: 3}").refusal().to_string().contains("is a mill"));
}
