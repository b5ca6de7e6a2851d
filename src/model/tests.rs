//! The published figures of the model, each recomputed.

use super::*;

fn law(grade: &str) -> &'static Law {
    let data = catalogue();
    data.law(Process::Turning, data.material("steel-45").unwrap(), data.grade(grade).unwrap()).unwrap()
}

fn with_one_band(cv: f64) -> Law {
    Law { bands: vec![Band::only(cv, 0.35)], knee: None, ..law("t15k6").clone() }
}

fn chip(feed: f64, depth_mm: f64) -> Chip {
    Chip { feed: FeedPerRev(feed), depth_mm }
}

fn curve(feed: f64, depth: f64) -> Curve {
    law("t15k6").curve(chip(feed, depth), 1.0, None)
}

fn life(speed: f64, feed: f64, depth: f64) -> f64 {
    curve(feed, depth).life(SurfaceSpeed(speed))
}

fn gain(life_ratio: f64) -> Gain {
    Gain { life_ratio, m: 0.2 }
}

#[track_caller]
fn near(got: f64, want: f64, share: f64) {
    assert!((got / want - 1.0).abs() <= share, "got {got}, want {want}");
}

/// The speed from 50 to 400 m/min, in steps of 0.01, at which `merit` is greatest.
fn best_speed(merit: impl Fn(f64) -> f64) -> f64 {
    (5_000..40_000).map(|step| f64::from(step) / 100.0).max_by(|a, b| merit(*a).total_cmp(&merit(*b))).unwrap()
}

#[test]
fn c_matches_the_papers_table() {
    let depths = [0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 1.0, 1.5, 2.0, 2.5, 3.0];
    let table = [
        (0.1, [847, 797, 764, 739, 719, 702, 688, 665, 626, 600, 580, 565]),
        (0.2, [738, 694, 665, 643, 626, 611, 600, 579, 545, 522, 505, 491]),
        (0.3, [680, 640, 613, 593, 577, 564, 553, 534, 503, 482, 466, 453]),
        (0.4, [614, 578, 553, 535, 521, 509, 499, 482, 454, 435, 420, 409]),
        (0.5, [568, 534, 512, 495, 482, 471, 461, 446, 420, 402, 389, 378]),
        (0.6, [533, 501, 480, 464, 452, 442, 433, 419, 394, 377, 365, 355]),
        (0.7, [505, 475, 455, 440, 428, 418, 410, 397, 373, 357, 346, 336]),
        (0.8, [479, 450, 431, 417, 406, 397, 389, 376, 354, 338, 328, 319]),
        (1.0, [433, 407, 390, 377, 367, 359, 352, 340, 320, 306, 296, 288]),
    ];
    for (feed, row) in table {
        for (depth, printed) in depths.into_iter().zip(row) {
            let c = law("t15k6").one_minute_speed(chip(feed, depth));
            assert!((c - f64::from(printed)).abs() <= 1.0, "s {feed}, t {depth}: {c} against {printed}");
        }
    }
}

#[test]
fn the_knee_path_follows_the_edge_angles() {
    let knee = law("t15k6").knee.unwrap();
    near(knee.path_m(None), 13_500.0, 1e-9);
    // Two 45° plan angles give Kp = √2·tan α.
    let angles = EdgeAngles { lead: 45.0, trail: 45.0, clearance: 8.0 };
    near(angles.retreat_per_wear(), 0.198_755, 1e-5);
    near(knee.path_m(Some(angles)), 16_562.9, 1e-5);
}

#[test]
fn knees_match_the_papers_plots() {
    for (feed, depth, speed, minutes) in
        [(0.5, 0.2, 257.0, 52.0), (0.5, 3.0, 154.0, 88.0), (0.2, 0.8, 275.0, 49.0), (1.0, 0.8, 141.0, 96.0)]
    {
        let knee = curve(feed, depth).knee().unwrap().0;
        near(knee, speed, 0.02);
        near(life(knee, feed, depth), minutes, 0.02);
    }
}

#[test]
fn the_hump_matches_the_papers_table() {
    let knee = curve(0.3, 1.5).knee().unwrap().0;
    for (r, minutes, path, wear_exponent) in [
        (0.6, 1.0, 0.6, 0.43),
        (0.7, 1.455, 1.02, 1.03),
        (0.8, 1.65, 1.32, 1.59),
        (0.847, 1.603, 1.358, 1.67),
        (1.0, 1.0, 1.0, 1.0),
        (1.2, 0.40, 0.48, 0.295),
        (1.4, 0.186, 0.26, 0.106),
    ] {
        let got = life(r * knee, 0.3, 1.5);
        let got_path = r * knee * got / 13_500.0;
        near(got * knee / 13_500.0, minutes, 0.006);
        near(got_path, path, 0.006);
        near(got_path.powf(1.67), wear_exponent, 0.01);
    }
}

#[test]
fn most_minutes_and_most_path_are_where_the_papers_say() {
    for (feed, depth) in [(0.2, 0.8), (1.0, 0.8), (0.5, 3.0)] {
        let knee = curve(feed, depth).knee().unwrap().0;
        let at_knee = life(knee, feed, depth);
        let minutes = best_speed(|speed| life(speed, feed, depth));
        near(minutes / knee, 0.8, 1e-3);
        near(life(minutes, feed, depth) / at_knee, 1.649, 1e-3);
        let path = best_speed(|speed| speed * life(speed, feed, depth));
        near(path / knee, 0.4 + 1.0 / 5f64.sqrt(), 1e-3);
        near(life(path, feed, depth) / at_knee, 1.603, 1e-3);
        near(path * life(path, feed, depth) / 13_500.0, 1.358, 1e-3);
    }
    near(best_speed(|speed| speed * life(speed, 0.2, 0.8)), 234.0, 0.02);
    near(best_speed(|speed| speed * life(speed, 1.0, 0.8)), 120.0, 0.02);
}

#[test]
fn life_is_held_below_the_range() {
    let hump = curve(0.25, 2.0);
    let knee = hump.knee().unwrap();
    near(hump.lowest.0, 0.6 * knee.0, 1e-9);
    near(hump.life(SurfaceSpeed(0.2 * knee.0)), hump.life(knee), 1e-9);
    let taylor = law("coated-carbide").curve(chip(0.2, 1.0), 1.0, None);
    assert_eq!(taylor.knee(), None);
    near(taylor.life(SurfaceSpeed(20.0)), 15.0 * (195.0f64 / 80.0).powf(1.0 / 0.26), 1e-3);
}

#[test]
fn the_hump_of_another_exponent_joins_taylor_smoothly() {
    let other = Law { m: 0.3, ..law("t15k6").clone() }.curve(chip(0.25, 2.0), 1.0, None);
    let knee = other.knee().unwrap().0;
    let life = |r: f64| other.life(SurfaceSpeed(r * knee));
    near(knee * life(1.0), 13_500.0, 1e-9);
    near(life(0.9999) - life(1.0), life(1.0) - life(1.0001), 1e-2);
    near(other.lowest.0 / knee, 0.4, 1e-9);
    near(life(0.4), life(1.0), 1e-9);
}

#[test]
fn coated_carbide_gives_the_catalogue_speeds_at_fifteen_minutes() {
    let coated = law("coated-carbide");
    near(coated.curve(chip(0.2, 1.0), 1.0, None).life(SurfaceSpeed(195.0)), 15.0, 1e-3);
    for (feed, speed) in [(0.15, 215.0), (0.25, 185.0)] {
        near(coated.one_minute_speed(chip(feed, 1.0)) / 15f64.powf(0.26), speed, 0.015);
    }
}

#[test]
fn kt_matches_the_papers() {
    near(gain(32.0).speed(), 2.0, 1e-9);
    near(gain(1.0 / 32.0).speed(), 0.5, 1e-9);
    near(gain(8.0).speed(), 1.516, 1e-3);
    near(gain(8.0).depth(law("t15k6")).unwrap(), 16.0, 1e-9);
    near(gain(8.0).half().speed().powi(2), 1.516, 1e-3);
    let one_band = with_one_band(350.0);
    near(gain(8.0).feed(&one_band, FeedPerRev(0.2)).0 / 0.2, 3.28, 1e-3);
}

#[test]
fn a_feed_gain_is_solved_across_bands() {
    // 420/0.25^0.2 / 2^0.2 = 350/s^0.35
    near(gain(2.0).feed(law("t15k6"), FeedPerRev(0.25)).0, 0.3997, 1e-3);
}

#[test]
fn a_better_tool_keeps_its_life_at_kt_times_the_speed_and_is_never_worse() {
    let old = curve(0.25, 2.0);
    near(gain(32.0).life(&old, SurfaceSpeed(560.0)), old.life(SurfaceSpeed(280.0)), 1e-9);
    near(gain(2.0).life(&old, SurfaceSpeed(300.0)), 2.0 * old.life(SurfaceSpeed(300.0)), 1e-9);
    for speed in (60..400).map(|speed| SurfaceSpeed(f64::from(speed))) {
        assert!(gain(2.0).life(&old, speed) >= old.life(speed));
        assert!(gain(0.5).life(&old, speed) <= old.life(speed));
    }
}

#[test]
fn sensitivity_matches_the_papers_without_their_slips() {
    let base = life(300.0, 0.4, 2.0);
    near((life(300.3, 0.4, 2.0) / base - 1.0) / 1e-3, -5.0, 0.01);
    near((life(300.0, 0.4004, 2.0) / base - 1.0) / 1e-3, -1.75, 0.01);
    near((life(300.0, 0.4, 2.002) / base - 1.0) / 1e-3, -0.75, 0.01);
    near(life(300.0 * 0.92, 0.4, 2.0) / base, 1.52, 0.005);
    near(life(300.0 * (1.0 - 0.129), 0.4, 2.0) / base, 2.0, 0.005);
    near(1.0 - life(330.0, 0.44, 2.2) / base, 0.51, 0.005);
    let theirs = with_one_band(371.0);
    near(theirs.curve(chip(0.2, 6.0), 1.0, None).life(SurfaceSpeed(200.0)), 95.8, 1e-3);
}

#[test]
fn force_power_and_torque_match_the_worked_cut() {
    let steel = catalogue().material("1045").unwrap();
    let (forces, cut, speed) = (steel.forces.unwrap(), chip(0.25, 2.0), SurfaceSpeed(280.0));
    let newtons = forces.cutting.newtons(cut, speed);
    near(newtons, 911.0, 1e-3);
    near(power_kw(newtons, speed), 4.25, 1e-3);
    near(torque_nm(newtons, Diameter(46.0)), 20.95, 1e-3);
    for (law, n) in [(forces.cutting, -0.15), (forces.radial, -0.3), (forces.feed, -0.4)] {
        near(law.newtons(cut, SurfaceSpeed(560.0)) / law.newtons(cut, speed), 2f64.powf(n), 1e-9);
    }
    // 1500 · 2 · 0.25^0.78
    near(steel.kienzle.unwrap().newtons(cut), 1017.4, 1e-3);
}

#[test]
fn roughness_sets_a_feed() {
    near(feed_for_roughness(3.2, 0.8).0, 0.2862, 1e-3);
}

#[test]
fn names_are_found_in_any_case_and_a_slip_gets_a_suggestion() {
    for name in ["STEEL-45", "c45", "S45C", "1045", "сталь 45"] {
        assert_eq!(catalogue().material(name).unwrap().names.id, "steel-45");
    }
    assert!(catalogue().grade("t15k7").unwrap_err().contains("Did you mean `t15k6`"));
}

#[test]
fn the_wear_exponent_is_one_at_the_knee_and_at_seven_tenths_of_it() {
    let hump = curve(0.3, 1.5);
    let exponent = |r: f64| law("t15k6").flank(&hump, SurfaceSpeed(r * hump.knee().unwrap().0), None).exponent;
    for (r, expected) in [(0.695, 1.0), (0.847, 1.67), (1.0, 1.0), (1.2, 0.295)] {
        near(exponent(r), expected, 0.01);
    }
}

#[test]
fn the_mean_wear_rate_is_least_at_the_papers_exponent() {
    let rate = |exponent: f64| Flank { limit_mm: 0.5, exponent, retreat: 0.162 }.mean_rates(60.0).iter().sum::<f64>();
    near(best_speed(|hundredfold| -rate(hundredfold / 100.0)) / 100.0, 1.376, 1e-3);
}
