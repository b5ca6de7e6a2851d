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
    /// Use inches, ft/min, lbf, hp and ksi, for input and output
    #[arg(long, global = true)]
    inch: bool,
}

#[derive(Subcommand)]
enum Question {
    /// Tool life, output and force at a given speed, feed and depth
    #[command(
        after_help = "Example:\n  edgelife calc life --material steel-45 --grade t15k6 --speed 280 --feed 0.25 --depth 2"
    )]
    Life(life::LifeArgs),
    /// The speed and feed at which an edge cuts the longest path, and so makes the most parts
    #[command(after_help = "Example:\n  edgelife calc regime --material steel-45 --grade t15k6 --feed 0.25 --depth 2")]
    Regime(life::RegimeArgs),
    /// How much more speed, feed or depth a tool with a longer life allows
    #[command(after_help = "Example:\n  edgelife calc kt --grade coated-carbide --life-ratio 2 --speed 200")]
    Kt(gain::KtArgs),
    /// How changes of speed, feed and depth change the tool life
    #[command(after_help = "Example:\n  edgelife calc sensitivity --grade coated-carbide --speed-change 10")]
    Sensitivity(gain::SensitivityArgs),
    /// The life that a given percent of edges reach
    #[command(after_help = "Example:\n  edgelife calc reliability --reliability 90 --life 30")]
    Reliability(output::ReliabilityArgs),
    /// Parts and tools per shift, and the speeds that meet a quota and a limit on tools
    #[command(after_help = "Example:\n  edgelife calc shift --minutes 480 --cycle 2.5 --life 30")]
    Shift(output::ShiftArgs),
    /// The shear angle and the cutting stress
    #[command(after_help = "Example:\n  edgelife calc shear --friction 35 --rake 10")]
    Shear(heat::ShearArgs),
    /// Specific energy and temperature, in cutting or grinding
    #[command(after_help = "Example:\n  edgelife calc heat --material steel-45 --power 1.4 --removal-rate 3750")]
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
