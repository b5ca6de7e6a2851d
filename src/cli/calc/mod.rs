//! `edgelife calc`: the model with no program.

mod answer;
mod gain;
mod heat;
mod law;
mod life;
mod output;

use answer::Answer;
use clap::{Args, Subcommand};

use crate::config::Units;
use crate::diagnostic::Error;

const EXAMPLES: &str = "Examples:
  edgelife calc life --material steel-45 --grade t15k6 --speed 280 --feed 0.25 --depth 2
  edgelife calc kt --grade coated-carbide --life-ratio 2
  edgelife calc heat --material steel-45 --power 1.4 --removal-rate 3750";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct CalcArgs {
    #[command(subcommand)]
    question: Question,
    /// Print JSON
    #[arg(long, global = true)]
    json: bool,
    /// Take and give inches, ft/min, lbf, hp and ksi
    #[arg(long, global = true)]
    inch: bool,
}

#[derive(Subcommand)]
enum Question {
    /// Life, output and force at a regime, and the knee, most-minutes and most-path points
    Life(life::LifeArgs),
    /// The best-path regime from a feed, from a line's takt, or from a fixed speed
    Regime(life::RegimeArgs),
    /// What a longer-lived tool is worth in speed, feed or depth
    Kt(gain::KtArgs),
    /// What changes of speed, feed and depth do to life
    Sensitivity(gain::SensitivityArgs),
    /// The life that a share of edges reach
    Reliability(output::ReliabilityArgs),
    /// Parts and tools per shift, and the speeds that a quota and an allowance permit
    Shift(output::ShiftArgs),
    /// The shear angle and the cutting stress
    Shear(heat::ShearArgs),
    /// Specific energy and temperature, in cutting or grinding
    Heat(heat::HeatArgs),
}

pub(super) fn run(args: &CalcArgs) -> Result<String, Error> {
    let mut answer = Answer::new(if args.inch { Units::Inch } else { Units::Mm });
    match &args.question {
        Question::Life(asked) => asked.answer(&mut answer),
        Question::Regime(asked) => asked.answer(&mut answer),
        Question::Kt(asked) => asked.answer(&mut answer),
        Question::Sensitivity(asked) => asked.answer(&mut answer),
        Question::Reliability(asked) => asked.answer(&mut answer),
        Question::Shift(asked) => asked.answer(&mut answer),
        Question::Shear(asked) => asked.answer(&mut answer),
        Question::Heat(asked) => asked.answer(&mut answer),
    }?;
    Ok(if args.json { answer.to_json() } else { answer.to_text() })
}
