//! Tool life: the extended Taylor law, and the hump below its knee.

use super::fitted::{Fit, terms};
use super::units::{Chip, FeedPerRev, SurfaceSpeed};
use super::wear::{Flank, USUAL_LIMIT_MM, USUAL_RETREAT};
use crate::yaml::named;

/// The power laws run to infinity as the chip vanishes, so a thinner one is taken as this.
const THINNEST: Chip = Chip { feed: FeedPerRev(0.01), depth_mm: 0.05 };

named! {
    /// How well a figure is founded, best first.
    Trust {
        /// To the shop's own measurements.
        Fitted = "fitted",
        /// As printed in the papers that the model comes from.
        Papers = "papers",
        TwoSources = "two-sources",
        OneSource = "one-source",
        /// Never grounds for raising a speed or a feed.
        Unverified = "unverified",
    }
}

named! {
    Process { Turning = "turning", Parting = "parting", Drilling = "drilling", Reaming = "reaming", Milling = "milling", }
}

/// T = (C/v)^(1/m) with C = Cv·Kv·D^q / (t^x·s^y), for one material and one grade.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Law {
    pub material: String,
    pub grade: String,
    pub process: Process,
    pub m: f64,
    /// Zero where the effect of depth is not known.
    pub x: f64,
    /// On a drill's diameter. The caller puts D^q into Kv.
    pub q: f64,
    pub bands: Vec<Band>,
    /// Present only where wear data show the hump.
    pub knee: Option<Knee>,
    /// Below this speed, in m/min, metal builds up on the edge and Taylor's law fails.
    pub built_up_edge: Option<f64>,
    pub feeds: Option<[f64; 2]>,
    pub depths: Option<[f64; 2]>,
    pub trust: Trust,
    pub source: String,
    pub fit: Option<Fit>,
}

/// Cv and y for feeds up to `up_to` mm/rev.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Band {
    pub up_to: Option<f64>,
    pub cv: f64,
    pub y: f64,
    /// Where it differs from the law's.
    pub trust: Option<Trust>,
}

/// What places the knee: the path that an edge travels there is 1000·δ0·Kp/u0 metres.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Knee {
    pub wear_limit_um: f64,
    pub wear_um_per_km: f64,
    pub kp: f64,
}

/// An edge's two plan angles and its clearance angle, in degrees.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct EdgeAngles {
    pub lead: f64,
    pub trail: f64,
    pub clearance: f64,
}

impl Band {
    /// The one band of a law that holds for every feed.
    pub fn only(cv: f64, y: f64) -> Self {
        Self { up_to: None, cv, y, trust: None }
    }
}

impl EdgeAngles {
    /// Kp: how far the tip retreats for each unit of flank wear.
    pub fn retreat_per_wear(self) -> f64 {
        let (lead, trail) = (self.lead.to_radians(), self.trail.to_radians());
        (lead.sin() + trail.sin()) / (lead + trail).sin() * self.clearance.to_radians().tan()
    }
}

impl Knee {
    pub fn path_m(self, angles: Option<EdgeAngles>) -> f64 {
        1000.0 * self.wear_limit_um * angles.map_or(self.kp, EdgeAngles::retreat_per_wear) / self.wear_um_per_km
    }
}

impl Law {
    /// Speed's effect alone. Its constant is arbitrary, so it means something only once it is calibrated.
    pub fn of_exponent(m: f64, trust: Trust, source: String) -> Self {
        Self {
            material: String::new(),
            grade: String::new(),
            process: Process::Turning,
            m,
            x: 0.0,
            q: 0.0,
            bands: vec![Band::only(100.0, 0.0)],
            knee: None,
            built_up_edge: None,
            feeds: None,
            depths: None,
            trust,
            source,
            fit: None,
        }
    }

    /// Whether it says how feed bears on life.
    pub fn knows_feed(&self) -> bool {
        self.bands[0].y != 0.0
    }

    /// Whether it was fitted to lives at several speeds.
    pub fn is_fitted(&self) -> bool {
        self.fit.as_ref().is_some_and(Fit::spans_speeds)
    }

    /// How the flank wears at `curve`'s feed and depth. With no hump to give n0, wear is taken as steady.
    pub fn flank(&self, curve: &Curve, speed: SurfaceSpeed, angles: Option<EdgeAngles>) -> Flank {
        let path = |speed: SurfaceSpeed| speed.0.max(curve.lowest.0) * curve.life(speed);
        Flank {
            limit_mm: self.knee.map_or(USUAL_LIMIT_MM, |knee| knee.wear_limit_um / 1000.0),
            exponent: curve.knee().map_or(1.0, |knee| (path(speed) / path(knee)).powf(1.67)),
            retreat: angles
                .map(EdgeAngles::retreat_per_wear)
                .or(self.knee.map(|knee| knee.kp))
                .unwrap_or(USUAL_RETREAT),
        }
    }

    /// C before any correction: the speed at which an edge would last one minute.
    pub fn one_minute_speed(&self, chip: Chip) -> f64 {
        let feed = chip.feed.0.max(THINNEST.feed.0);
        let band = self.band(chip.feed);
        band.cv / (chip.depth_mm.max(THINNEST.depth_mm).powf(self.x) * feed.powf(band.y))
    }

    pub fn band(&self, feed: FeedPerRev) -> &Band {
        // Inch feeds land a hair to either side of a band's edge.
        let below = self.bands.iter().take_while(|band| band.up_to.is_some_and(|edge| feed.0 > edge + 1e-9)).count();
        &self.bands[below]
    }

    pub fn trust_at(&self, feed: FeedPerRev) -> Trust {
        self.band(feed).trust.unwrap_or(self.trust)
    }

    /// Life against speed for one chip, with the correction `kv`.
    pub fn curve(&self, chip: Chip, kv: f64, angles: Option<EdgeAngles>) -> Curve {
        let (m, c) = (self.m, kv * self.one_minute_speed(chip));
        let knee = self.knee.map(|knee| (c.powf(1.0 / m) / knee.path_m(angles)).powf(m / (1.0 - m)));
        let lowest = knee.map_or(self.built_up_edge.unwrap_or(0.0), |knee| knee * (1.0 - 2.0 * m));
        let measured = self.fit.as_ref().filter(|fit| fit.spans_speeds());
        let lowest = SurfaceSpeed(measured.map_or(lowest, |fit| kv * fit.speeds[0]));
        let bend = measured.filter(|fit| fit.bend != 0.0).map(|fit| (fit.bend, kv * fit.centre[0]));
        Curve { m, c, knee, bend, factor: 1.0, lowest }
    }

    /// Whether the source's figures cover this chip.
    pub fn covers(&self, chip: Chip) -> bool {
        let within = |value: f64, [low, high]: [f64; 2]| value >= low * 0.99 && value <= high * 1.01;
        self.feeds.is_none_or(|feeds| within(chip.feed.0, feeds))
            && self.depths.is_none_or(|depths| within(chip.depth_mm, depths))
    }
}

/// Life against speed at one feed and depth.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Curve {
    pub m: f64,
    c: f64,
    knee: Option<f64>,
    /// A fitted hump, and the speed at which it leaves Taylor's line.
    bend: Option<(f64, f64)>,
    factor: f64,
    /// Below this speed nothing is known, and life is held at its value here: an upper bound.
    pub lowest: SurfaceSpeed,
}

impl Curve {
    /// Mean life of an edge in minutes.
    pub fn life(&self, speed: SurfaceSpeed) -> f64 {
        let speed = speed.0.max(self.lowest.0);
        let bent = self.bend.map_or(1.0, |(bend, from)| (bend * terms([from; 3], [speed; 3])[4]).exp());
        let taylor = |speed: f64| self.factor * bent * (self.c / speed).powf(1.0 / self.m);
        match self.knee {
            Some(knee) if speed < knee => {
                let from_peak = (speed / knee - 1.0) / self.m + 1.0;
                taylor(knee) * (0.5 - 0.5 * from_peak * from_peak).exp()
            }
            _ => taylor(speed),
        }
    }

    /// Every life times `factor`. The knee stays where it is.
    pub fn times(self, factor: f64) -> Self {
        Self { factor: self.factor * factor, ..self }
    }

    /// The top of the hump, where the law has one.
    pub fn most_minutes(&self) -> Option<SurfaceSpeed> {
        let fitted = self.bend.map(|(bend, from)| from * (1.0 + 1.0 / (self.m * bend)));
        fitted.or(self.knee.map(|knee| knee * (1.0 - self.m))).map(SurfaceSpeed)
    }

    /// The speed at which an edge cuts furthest, and so makes the most parts.
    pub fn most_path(&self) -> Option<SurfaceSpeed> {
        let fitted = self.bend.map(|(bend, from)| from * (1.0 + (1.0 / self.m - 1.0) / bend));
        let of_knee = (1.0 - self.m + (1.0 - self.m).hypot(2.0 * self.m)) / 2.0;
        fitted.or(self.knee.map(|knee| knee * of_knee)).map(SurfaceSpeed)
    }

    /// The speed above which Taylor's law holds, where the law has a hump.
    pub fn knee(&self) -> Option<SurfaceSpeed> {
        self.knee.map(SurfaceSpeed)
    }
}
