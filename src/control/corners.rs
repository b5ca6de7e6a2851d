//! Lines given by an angle, and the chamfers and radii that a control puts between two lines.

use super::axes::{Axes, Target};
use super::command::Command;
use super::geometry::{Arc, Plane, Point, X, Z, distance, known};
use super::log::Log;
use super::modes::Modes;
use super::moves::{Move, MoveKind};

#[derive(Debug, Clone, Copy)]
enum Corner {
    Chamfer(f64),
    Radius(f64),
}

/// What the last block left for the next one to complete.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Corners {
    corner: Option<Corner>,
    /// A line with an angle and no end: it ends where the next line crosses it.
    angle: Option<f64>,
}

impl Corners {
    /// Whether the last block has left nothing for this one to complete.
    pub fn are_done(&self) -> bool {
        self.corner.is_none() && self.angle.is_none()
    }

    /// Completes a lathe's line that has `,A` or `A`: degrees from +Z towards +X. It may end the `last` move.
    #[inline]
    pub fn aim_by_angle(&mut self, command: &Command, target: &mut Target, axes: &mut Axes, last: Option<&mut Move>) {
        let open = self.angle.take();
        let Some(arg) = command.after_comma(b'A').or(command.get(b'A')) else { return };
        let Target { mut to, travel } = *target;
        *target = Target { to: [None, to[1], None], travel: [None; 3] };
        let (Some(angle), Some(from)) = (arg.value.map(f64::to_radians), known(axes.position)) else { return };
        match (command.has_any(b"XU"), command.has_any(b"ZW")) {
            (true, false) => to[Z] = travel[X].map(|rise| from[Z] + rise / angle.tan()),
            (false, true) => to[X] = travel[Z].map(|run| from[X] + run * angle.tan()),
            (false, false) => self.angle = Some(angle),
            (true, true) => {
                if let (Some(first), Some(end)) = (open, known(to)) {
                    end_open_line((from, first), (end, angle), axes, last);
                }
            }
        }
        if to.iter().flatten().all(|at| at.abs() <= 1e6) {
            *target = Target::between(axes.position, to);
        }
    }

    /// Called after each move: cuts the corner that the block before asked for, and notes this block's.
    #[inline(always)]
    pub fn round(&mut self, command: &Command, is_line: bool, moves: &mut Vec<Move>, modes: &Modes, log: &mut Log<'_>) {
        if let Some(corner) = self.corner.take()
            && let [.., before, after] = moves.as_mut_slice()
            && let Some(between) = cut_corner(before, after, corner, modes.plane)
        {
            moves.insert(moves.len() - 1, between);
        }
        let plain = |letter: u8| if is_line { command.get(letter) } else { None };
        if let Some(arg) = command.after_comma(b'C').or(plain(b'C')).or(plain(b'I')).or(plain(b'K')) {
            self.corner = modes.length(arg, log).map(|size| Corner::Chamfer(size.abs()));
        } else if let Some(arg) = command.after_comma(b'R').or(plain(b'R')) {
            self.corner = modes.length(arg, log).map(|size| Corner::Radius(size.abs()));
        }
    }
}

/// Goes to where two lines cross, each given by a point and an angle.
fn end_open_line((from, first): (Point, f64), (end, second): (Point, f64), axes: &mut Axes, open: Option<&mut Move>) {
    let reach = ((end[Z] - from[Z]) * second.sin() - (end[X] - from[X]) * second.cos()) / (second - first).sin();
    if reach.abs() < 1e6 {
        axes.position = [from[X] + reach * first.sin(), from[1], from[Z] + reach * first.cos()].map(Some);
        if let Some(open) = open {
            (open.to, open.length) = (axes.on_stock(&axes.position), Some(reach.abs()));
        }
    }
}

/// Shortens two lines and gives the move that joins them. A corner at an arc, or too big for its lines, is left sharp.
fn cut_corner(before: &mut Move, after: &mut Move, corner: Corner, plane: Plane) -> Option<Move> {
    if before.kind != MoveKind::Feed || !after.is_fed() || before.arc.is_some() || after.arc.is_some() {
        return None;
    }
    let (start, tip, end) = (known(before.from)?, known(before.to)?, known(after.to)?);
    let (lead_in, lead_out) = (distance(start, tip), distance(tip, end));
    let towards = |far: Point, length: f64| -> Point { std::array::from_fn(|axis| (far[axis] - tip[axis]) / length) };
    let (back, on) = (towards(start, lead_in), towards(end, lead_out));
    let inside_angle = (0..3).map(|axis| back[axis] * on[axis]).sum::<f64>().clamp(-1.0, 1.0).acos();
    let cut = match corner {
        Corner::Chamfer(size) => size,
        Corner::Radius(radius) => radius / (inside_angle / 2.0).tan(),
    };
    if !(cut > 1e-6 && cut <= lead_in.min(lead_out) + 1e-6) {
        return None;
    }
    let [from, to] = [back, on].map(|way| -> Point { std::array::from_fn(|axis| tip[axis] + cut * way[axis]) });
    let arc = match corner {
        Corner::Chamfer(_) => None,
        Corner::Radius(radius) => {
            let [first, second, _] = plane.axes();
            let clockwise = back[first] * on[second] - back[second] * on[first] > 0.0;
            Some(Arc::of_radius(plane, [to[first] - from[first], to[second] - from[second]], radius, clockwise)?)
        }
    };
    let length = arc.map_or(distance(from, to), |arc| arc.radius() * arc.sweep.abs());
    (before.to, before.length) = (from.map(Some), Some((lead_in - cut).max(0.0)));
    (after.from, after.length) = (to.map(Some), Some((lead_out - cut).max(0.0)));
    Some(Move { from: before.to, to: after.from, arc, length: Some(length), disturbance: None, ..before.clone() })
}
