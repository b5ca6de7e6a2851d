//! The law that a calculation uses: from the catalogue, a law file, or exponents typed in.

use std::path::PathBuf;

use clap::Args;

use super::answer::Answer;
use crate::cli::values::{WorkArgs, number, positive};
use crate::diagnostic::Error;
use crate::dnc::{name_of, read};
use crate::fit::Handbook;
use crate::model::correction::{Condition, HARDNESSES, for_process};
use crate::model::fitted::EXPONENTS;
use crate::model::{Band, FeedPerRev, Law, Trust};

#[derive(Args)]
#[command(next_help_heading = "Law")]
pub(super) struct LawArgs {
    #[command(flatten)]
    pub work: WorkArgs,
    /// The material's Brinell hardness, if it differs from the catalogue's
    #[arg(long, value_name = "HB", value_parser = hardness, requires = "material")]
    hardness_hb: Option<f64>,
    /// A file from `edgelife fit`, in place of the catalogue's law
    #[arg(long, value_name = "FILE")]
    law: Option<PathBuf>,
    /// Your own value for Taylor's exponent
    #[arg(long, value_parser = positive)]
    m: Option<f64>,
    /// Your own value for the exponent of feed
    #[arg(long, value_parser = positive)]
    y: Option<f64>,
    /// Your own value for the exponent of depth
    #[arg(long, value_parser = positive)]
    x: Option<f64>,
    /// The law's constant, always for m/min and mm
    #[arg(long, value_parser = positive, requires = "m")]
    cv: Option<f64>,
}

fn hardness(text: &str) -> Result<f64, String> {
    let help = || format!("give a Brinell number from {} to {}", HARDNESSES.start(), HARDNESSES.end());
    Some(number(text)?).filter(|hb| HARDNESSES.contains(hb)).ok_or_else(help)
}

impl LawArgs {
    pub fn condition(&self) -> Condition {
        Condition { hardness_hb: self.hardness_hb, ..Condition::default() }
    }

    /// The catalogue's law, at the speeds that suit the material and its hardness.
    fn corrected(&self, handbook: &Handbook) -> Result<Option<Law>, Error> {
        let (Some(material), condition) = (&handbook.material, self.condition()) else { return Ok(None) };
        if condition.may_be_rockwell(material) {
            return Err(Error::configuration("--hardness-hb is too low for this material", "Give it in Brinell."));
        }
        Ok(handbook.law.as_ref().map(|law| {
            law.at_speeds_times(condition.on_speed(material, law) * for_process(handbook.process, law.process))
        }))
    }

    /// Whether it has a constant, and the law.
    fn find(&self, answer: &mut Answer) -> Result<Option<(bool, Law)>, Error> {
        if self.m.is_some_and(|m| !EXPONENTS.contains(&m)) {
            return Err(Error::configuration("--m is out of range", "Give a number from 0.02 to 0.95."));
        }
        let (handbook, typed) = (self.work.look_up()?, [self.m, self.y, self.x].iter().any(Option::is_some));
        let catalogued = self.corrected(&handbook)?;
        let from_file = self.law.as_deref().map(|path| Law::from_file(&name_of(path), &read(path)?)).transpose()?;
        let whole = from_file.as_ref().or(catalogued.as_ref());
        if self.hardness_hb.is_some() && whole.is_none_or(|law| law.made_for.is_none()) {
            answer.note("--hardness-hb has no effect on this law.");
        }
        let known = whole.or(handbook.grade.as_ref().map(|grade| &*grade.bare));
        let bare = |m: f64| Law::of_exponent(m, Trust::Unverified, String::new());
        let Some(found) = known.cloned().or(self.m.map(bare)) else { return Ok(None) };
        if !typed {
            answer.note(format!("Trust: {}. Source: {}.", found.trust, found.source));
            if let Some(life) = found.assumed_min {
                answer.note(format!("The life at the tool maker's starting speed is assumed to be {life} minutes."));
            }
            return Ok(Some((whole.is_some(), found)));
        }
        // A constant holds only with the exponents that it was found with.
        let y = self.y.unwrap_or(found.band(FeedPerRev(0.0)).y);
        let bands =
            if self.y.or(self.cv).is_some() { vec![Band::only(self.cv.unwrap_or(1.0), y)] } else { found.bands };
        Ok(Some((self.cv.is_some(), Law { x: self.x.unwrap_or(found.x), bands, ..bare(self.m.unwrap_or(found.m)) })))
    }

    pub fn optional(&self, answer: &mut Answer) -> Result<Option<Law>, Error> {
        Ok(self.find(answer)?.map(|(_, law)| law))
    }

    pub fn exponents(&self, answer: &mut Answer) -> Result<Law, Error> {
        let help = "Add --grade (and --material, for feed and depth). Or add --law, or --m.";
        self.optional(answer)?.ok_or_else(|| Error::configuration("this needs Taylor's exponent", help))
    }

    pub fn whole(&self, answer: &mut Answer) -> Result<Law, Error> {
        let help =
            "Add a --material and a --grade from one row of `edgelife list laws`. Or add --law, or --cv and --m.";
        let found = self.find(answer)?.filter(|(is_whole, _)| *is_whole);
        let (_, law) = found.ok_or_else(|| Error::configuration("this needs a life law", help))?;
        if law.fit.is_none() {
            answer.note(
                "This law is not fitted to your own tests, so the real life can be several times longer or shorter.",
            );
        }
        Ok(law)
    }
}
