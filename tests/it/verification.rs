//! Seeded properties: the verifier refuses each kind of damage, and no input makes a rewrite panic or fail its own proof.

use edgelife::Annotate;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::support::{Case, lathe, mill, safety};

fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(45), failure_persistence: None, ..Config::with_cases(200) }
}

fn stud(diameter: u32, length: u32) -> Case {
    let turning = format!("T0101|G50 S3000|G96 S280 M3|G0 X{diameter}. Z2.|G1 Z-{length}. F0.25|G0 X90.");
    let case = lathe(&format!("{turning}|T0202|G97 S600|Z5.|G92 X{}. Z-15. F2.|M30", diameter - 1));
    case.bar(f64::from(diameter) + 4.0).annotate(Annotate::Mark)
}

#[track_caller]
fn rejects(case: &Case, old: &str, new: &str, says: &str) {
    let output = case.on(&case.run().bytes);
    let error = case.verify(&output.with(old, new).program).expect_err("it was accepted").to_string();
    assert!(error.contains(says), "{error}");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_moved_coordinate(diameter in 35..80u32, length in 20..200u32, microns in 1..999u32) {
        rejects(&stud(diameter, length), &format!("Z-{length}. F0"), &format!("Z-{length}.{microns:03} F0"), "differs from the original");
    }

    #[test]
    fn a_scaled_lead_or_thread_speed(diameter in 35..80u32, percent in (60..99u32).prop_union(102..150)) {
        rejects(&stud(diameter, 50), "F2.", &format!("F{:.2}", f64::from(percent) / 50.0), "a thread uses it");
        rejects(&stud(diameter, 50), "S600", &format!("S{}", 6 * percent), "a thread uses it");
    }

    #[test]
    fn a_raised_clamp(clamp in 3001..9999u32) {
        rejects(&stud(46, 50), "S3000", &format!("S{clamp}"), "S3000 ");
    }

    #[test]
    fn a_passed_limit(speed in 283..420u32, most in 1940..2900u32) {
        let rpm = f64::from(speed) * 1000.0 / (std::f64::consts::PI * 46.0);
        let kw = 0.1 * 0.25f64.powf(0.75) * f64::from(speed).powf(0.85);
        let (most, most_kw) = (f64::from(most), f64::from(most) / 455.0);
        for (setting, passes) in [(format!("spindle.max_rpm={most}"), rpm > most), (format!("spindle.power_kw={most_kw}"), kw > most_kw)] {
            let case = stud(46, 50).set(&setting);
            prop_assert_eq!(case.verify(&case.with("S280", &format!("S{speed}")).program).is_err(), passes);
        }
    }

    #[test]
    fn any_bytes_are_rewritten_or_refused(bytes in prop::collection::vec(any::<u8>(), 0..300)) {
        let case = stud(46, 50).on(&bytes);
        if let Ok(rewrite) = case.optimizer().optimize("x", &bytes) {
            prop_assert_eq!(rewrite.program, bytes);
        }
    }

    #[test]
    fn a_damaged_fixture_is_refused_or_safely_rewritten(
        edits in prop::collection::vec((any::<prop::sample::Index>(), "[0-9GMXZFSTUWPQRN./\n#-]{0,2}", 0..3usize), 1..6),
    ) {
        let mut text = include_str!("../../fixtures/shaft.nc").to_owned();
        for (at, new, length) in edits {
            let at = at.index(text.len() - length);
            text.replace_range(at..at + length, &new);
        }
        let case = Case::of("generic-lathe", text.into_bytes()).set("no_point=whole").set("units=mm").kt(0.5);
        if case.optimizer().budget("x", &case.program).is_ok() {
            case.run();
        }
    }
}

#[test]
fn every_other_kind_of_damage() {
    let case = stud(46, 50);
    for (old, new, says) in [
        ("S186", "S100", "change.speed"),
        ("S186", "S186.", "decimal point"),
        ("S186", "S279", "under 1%"),
        ("F0.25", "F0.3", "`ra`"),
        ("F0.25", "F0.2", "within 1%"),
        ("F0.25", "F0.", "zero"),
        ("F0.25", "F0.25 S500", "differs"),
        (" F0.25", "", "differs"),
        ("G0 X90.", "G0  X90.", "differs"),
        ("G0 X90.|", "", "differs"),
        ("M30|", "M30\r|", "differs"),
        ("M30|", "", "differs"),
        ("M30", "M30(50%)", "character"),
        ("M30", &format!("M30({})", "A".repeat(80)), "longer than 80"),
    ] {
        rejects(&case, old, new, says);
    }
}

#[test]
fn a_note_that_lies_is_refused() {
    rejects(&stud(46, 50).annotate(Annotate::Full), "S280 TO", "S290 TO", "do not lead back");
}

/// Both the product's `verify` and the tests' own checker must refuse `posted` with these edits.
#[track_caller]
fn both_refuse(posted: &Case, edits: &[(&str, &str)], says: &str) {
    let edited = edits.iter().fold(posted.clone(), |case, (old, new)| case.with(old, new));
    let error = posted.verify(&edited.program).expect_err("it was accepted").to_string();
    assert!(error.contains(says), "{error}");
    assert!(safety::check(&posted.program, &edited.program, &posted.terms()).is_err());
}

#[test]
fn a_feed_left_behind_is_refused_whatever_stands_beside_its_mode() {
    let posted = lathe("T0101|G22 X300. Z200. I-10. K-200. G98|G97 S2000 M3|G0 X46. Z2.|G1 Z-50. F400.").bar(50.0);
    both_refuse(&posted, &[("S2000", "S1600")], "1%");
    let followed = posted.with("S2000", "S1600").with("F400.", "F320.");
    assert_eq!(posted.verify(&followed.program).unwrap(), 2);
    assert_eq!(safety::check(&posted.program, &followed.program, &posted.terms()), Ok(()));
}

#[test]
fn a_feed_left_behind_is_refused_though_the_job_calls_it_air() {
    let posted = mill("S4000 M3|G0 X-10. Z-5.|G1 X50. F600.|G0 Z9.|X-10. Y90.|Z-5.|G1 X50. F500.")
        .tool("kind: end-mill, diameter: 10")
        .block([0.0, 40.0], [-20.0, 20.0], [-20.0, 0.0]);
    both_refuse(&posted, &[("S4000", "S3600"), ("F600.", "F540.")], "1%");
}

#[test]
fn a_one_digit_feed_is_refused() {
    let posted = mill("S1000 M3|G1 X50. F10").set("no_point=whole");
    both_refuse(&posted, &[("S1000", "S900"), ("F10", "F9")], "stored in the control");
}

#[test]
fn a_gear_code_a_faster_part_off_and_a_comment_under_compensation_are_refused() {
    let refuses = |case: Case, old: &str, new: &str, says: &str| {
        let error = case.verify(&case.with(old, new).program).expect_err("it was accepted").to_string();
        assert!(error.contains(says), "{error}");
    };
    refuses(mill("S18 M3|G95 G1 X50. F0.1"), "S18", "S16", "gear");
    let part_off = lathe("T0101|G97 S400 M3|G0 X54. Z-30.|G1 X-0.5 F0.08").bar(50.0).tool("kind: groove, width: 3");
    refuses(part_off, "S400", "S440", "may come off");
    refuses(lathe("T0101|G97 S900 M3|G42 G0 X46. Z2.|G1 Z-9. F0.2|X52."), "F0.2|", "F0.2|(NOTE)|", "compensation");
}
