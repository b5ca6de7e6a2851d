//! A replay from any bookmark gives the moves of the first reading.

use super::*;
use crate::config::Machine;
use crate::syntax::Document;

/// Checks windows in any order, and gives the moves of the first run.
fn replayed(profile: &str, program: &str) -> Vec<Move> {
    let machine = Machine::load(profile, &[]).unwrap();
    let document = Document::parse("", program.replace('|', "\n").into_bytes()).unwrap();
    let mut reading = read(document, Vec::new(), &[], &machine, true, None).unwrap();
    let kept = std::mem::take(&mut reading.runs[0].first_moves);
    assert!(kept.len() > 6000 && kept.len() == reading.runs[0].length());
    let (mut replay, mut random) = (reading.replay(0), fastrand::Rng::with_seed(1));
    let mut seen = 0;
    replay.for_each(0..kept.len(), |at, motion| {
        assert_eq!((at, motion), (seen, &kept[at]));
        seen += 1;
    });
    assert_eq!(seen, kept.len());
    let at_bookmarks = (2040..2060).chain(4090..4110).map(|start| start..start + 1);
    let anywhere =
        (0..100).map(|_| random.usize(..kept.len())).map(|start| start..kept.len().min(start + start % 3000));
    for window in at_bookmarks.rev().chain(anywhere) {
        assert_eq!(replay.get(window.clone()), &kept[window]);
    }
    kept
}

fn count(moves: &[Move], is_wanted: fn(&Move) -> bool) -> usize {
    moves.iter().filter(|motion| is_wanted(motion)).count()
}

#[test]
fn a_mill_with_loops_calls_hand_taps_and_posted_rapids() {
    let cut = "G1 Z9. F6000.|X0.|Z-1. F200.|X[#1+9]|G2 X0. R900.|G0 Z5.";
    let tap = "G1 Z-5. F100.|M4|Z5.|M3|G0 Z9.";
    let main = "O1|G21|T1 M6|S1000 M3|G0 X0. Y0. Z9.|#1=0|WHILE [#1 LT 700] DO1|M98 P2|#1=#1+1|END1|M30";
    let moves = replayed("generic-mill", &format!("{main}|O2|{cut}|{tap}|M99"));
    assert_eq!(count(&moves, |motion| motion.kind == MoveKind::Tap), 2 * 700);
    assert_eq!(count(&moves, |motion| motion.is_posted_rapid), 2 * 700);
}

#[test]
fn a_lathe_with_a_corner_on_every_line_and_parting() {
    let steps = "U2. ,R0.2|W-1. ,C0.1|U-2. ,R0.2|W-1. ,C0.1|".repeat(400);
    let part = format!("G0 X40. Z0.|G1 W-1. F0.2|{steps}W-1.|G0 X50.|Z-30.|G1 X0.|G0 X50.|");
    let moves = replayed("generic-lathe", &format!("G21 G99|T0101|G97 S500 M3|{}M30", part.repeat(3)));
    assert_eq!(count(&moves, |motion| motion.arc.is_some()), 3 * 800);
    assert_eq!(count(&moves, |motion| motion.may_separate), 3);
}
