//! K_T, and the sensitivity of life.

use clap::Args;

use super::answer::Answer;
use super::law::LawArgs;
use crate::cli::values::{number, percent, positive};
use crate::diagnostic::Error;
use crate::model::{FeedPerRev, Gain, Law};
use crate::text::Quantity::*;

/// Minutes and flank wear, both rising.
#[derive(Clone)]
struct WearCurve(Vec<[f64; 2]>);

impl WearCurve {
    fn parse(text: &str) -> Result<Self, String> {
        let point = |point: &str| {
            let (minutes, wear) =
                point.split_once(':').ok_or("write MINUTES:WEAR pairs with commas between, as 10:0.12,20:0.3")?;
            Ok([number(minutes)?, number(wear)?])
        };
        let mut points = text.split(',').map(point).collect::<Result<Vec<_>, String>>()?;
        if points[0] != [0.0; 2] {
            points.insert(0, [0.0; 2]);
        }
        let rises = points.windows(2).all(|pair| pair[1][0] > pair[0][0] && pair[1][1] >= pair[0][1])
            && points.iter().any(|point| point[1] > 0.0);
        if rises { Ok(Self(points)) } else { Err("time and wear must both rise from point to point".to_owned()) }
    }

    fn most_wear(&self) -> f64 {
        self.0.iter().map(|point| point[1]).fold(0.0, f64::max)
    }

    fn minutes_to(&self, wear: f64) -> Option<f64> {
        let pair = self.0.windows(2).find(|pair| pair[1][1] >= wear)?;
        Some(pair[0][0] + (pair[1][0] - pair[0][0]) * (wear - pair[0][1]) / (pair[1][1] - pair[0][1]))
    }
}

#[derive(Args)]
pub(super) struct KtArgs {
    /// The new tool's life divided by the old tool's life
    #[arg(long, value_name = "R", value_parser = positive, required_unless_present = "old_wear", conflicts_with = "old_wear")]
    life_ratio: Option<f64>,
    /// The old tool's wear curve, as MINUTES:WEAR pairs: 10:0.12,20:0.3
    #[arg(long, value_name = "CURVE", value_parser = WearCurve::parse, requires = "new_wear")]
    old_wear: Option<WearCurve>,
    /// The new tool's wear curve
    #[arg(long, value_name = "CURVE", value_parser = WearCurve::parse, requires = "old_wear")]
    new_wear: Option<WearCurve>,
    /// The wear at which to compare the tools; the default is the highest that both curves reach
    #[arg(long, value_parser = positive, requires = "old_wear")]
    wear: Option<f64>,
    /// The speed that you use now, m/min
    #[arg(long, value_parser = positive)]
    speed: Option<f64>,
    /// The feed that you use now, mm/rev; needed if the law has several feed ranges
    #[arg(long, value_parser = positive)]
    feed: Option<f64>,
    #[command(flatten)]
    law: LawArgs,
}

/// The feed to work from, if the law knows of feed and the choice is settled.
fn feed_in(law: &Law, feed: Option<f64>, answer: &mut Answer) -> Option<FeedPerRev> {
    let found = feed.map(|feed| answer.metric(Feed, feed)).or((law.bands.len() == 1).then_some(1.0));
    if found.is_none() {
        answer.note("In this law, the effect of feed depends on the feed range. Add --feed to get figures for feed.");
    }
    if law.bands[0].y > 0.0 { found.map(FeedPerRev) } else { None }
}

impl KtArgs {
    pub fn answer(&self, answer: &mut Answer) -> Result<(), Error> {
        let from_curves = self.old_wear.as_ref().zip(self.new_wear.as_ref()).and_then(|(old, new)| {
            let wear = self.wear.unwrap_or(old.most_wear().min(new.most_wear()));
            Some(new.minutes_to(wear)? / old.minutes_to(wear)?)
        });
        let unreached =
            || Error::configuration("a curve does not reach that wear", "Give a smaller --wear, or remove it.");
        let law = self.law.exponents(answer)?;
        let gain = Gain { life_ratio: self.life_ratio.or(from_curves).ok_or_else(unreached)?, m: law.m };
        let feed = feed_in(&law, self.feed, answer);
        let on_feed = |gain: Gain| feed.map(|feed| gain.feed(&law, feed).0 / feed.0);
        answer.give("life_ratio", "Life ratio", Plain, gain.life_ratio);
        answer.give("k_t", "For the same life, multiply speed by (K_T)", Plain, gain.speed());
        answer.give("feed_factor", "Or multiply feed by", Plain, on_feed(gain));
        answer.give("depth_factor", "Or multiply depth by", Plain, gain.depth(&law));
        answer.give("split_speed_factor", "Or multiply both: speed by", Plain, feed.and(Some(gain.half().speed())));
        answer.give("split_feed_factor", "and feed by", Plain, on_feed(gain.half()));
        answer.give("speed", "New speed", Speed, self.speed.map(|speed| answer.metric(Speed, speed) * gain.speed()));
        answer.give("feed", "Or new feed", Feed, self.feed.and(feed).and_then(|feed| Some(feed.0 * on_feed(gain)?)));
        Ok(())
    }
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub(super) struct SensitivityArgs {
    /// The change of speed
    #[arg(long, value_name = "PERCENT", value_parser = percent, default_value = "0")]
    speed_change: f64,
    /// The change of feed
    #[arg(long, value_name = "PERCENT", value_parser = percent, default_value = "0")]
    feed_change: f64,
    /// The change of depth
    #[arg(long, value_name = "PERCENT", value_parser = percent, default_value = "0")]
    depth_change: f64,
    /// The feed that you use now, mm/rev; needed if the law has several feed ranges
    #[arg(long, value_parser = positive)]
    feed: Option<f64>,
    #[command(flatten)]
    law: LawArgs,
}

impl SensitivityArgs {
    pub fn answer(&self, answer: &mut Answer) -> Result<(), Error> {
        let law = self.law.exponents(answer)?;
        let y = feed_in(&law, self.feed, answer).map(|feed| law.band(feed).y);
        let slopes =
            [Some(1.0), y, Some(law.x).filter(|x| *x > 0.0)].map(|exponent| exponent.map(|exponent| -exponent / law.m));
        let changes = [self.speed_change, self.feed_change, self.depth_change].map(|percent| percent / 100.0);
        if changes.iter().any(|change| *change <= -1.0) {
            return Err(Error::configuration(
                "nothing is cut after a change of -100% or more",
                "Give a smaller change.",
            ));
        }
        if slopes.iter().zip(changes).any(|(slope, change)| slope.is_none() && change != 0.0) {
            let help = "Add --material, --grade and --feed. Or add --y and --x.";
            return Err(Error::configuration("the exponent of feed or depth is not known", help));
        }
        let terms = || slopes.iter().zip(changes).filter_map(|(slope, change)| slope.zip(Some(change)));
        let factor: f64 = terms().map(|(slope, change)| (1.0 + change).powf(slope)).product();
        let linear = terms().fold(0.0, |sum, (slope, change)| sum + slope * change);
        answer.give("per_speed", "Change of life for 1% more speed, in %", Plain, slopes[0]);
        answer.give("per_feed", "Change of life for 1% more feed, in %", Plain, slopes[1]);
        answer.give("per_depth", "Change of life for 1% more depth, in %", Plain, slopes[2]);
        answer.give("life_factor", "Your changes multiply life by", Plain, factor);
        answer.give("linear_change", "Change of life, by a linear estimate", Share, linear);
        answer.give("slowing_to_double", "Speed reduction that doubles life", Share, 1.0 - 0.5f64.powf(law.m));
        answer.note(
            "These figures are true only above the knee: the speed below which slowing down gains little or nothing.",
        );
        Ok(())
    }
}
