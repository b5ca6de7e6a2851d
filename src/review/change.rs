//! One thing that the user does on the page, and what it makes of the draft.

use serde::Deserialize;

use super::choice::{Goal, Switch};
use super::draft::Draft;
use super::fields::{Control, Field, List, OF_JOB, OF_MACHINE, OF_TOOL, Unit, number_item, parse_number};
use super::files::Files;
use super::form::{Form, Standing};
use super::job_draft::JobDraft;
use super::machine::{self, CONTROL_KEYS};
use super::outcome::Outcome;
use super::stock_form::{self, StockForm};
use super::stock_sizes::Sizes;
use crate::config::{KeptWord, USUAL_MARGIN, Units, profile};
use crate::diagnostic::Error;
use crate::yaml::Item;

const LONGEST_NAME: usize = 80;

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Change {
    /// Empty text takes the fact out of the job.
    Field {
        id: String,
        text: String,
    },
    ConfirmMachine,
    Stock {
        number: usize,
        sizes: Sizes,
    },
    PartHasNotMoved {
        number: usize,
    },
    ForgetStock {
        number: usize,
    },
    Keep {
        line: u32,
        word: String,
        is_kept: bool,
    },
    Goal(Goal),
    LifeRatio(String),
    Switch {
        name: Switch,
        is_on: bool,
    },
}

/// What the user was looking at.
pub(super) struct Page<'a> {
    pub files: &'a Files,
    pub draft: &'a Draft,
    /// A refused program has none.
    pub outcome: Option<&'a Outcome>,
    pub units: Units,
}

fn not_on_page() -> Error {
    Error::configuration("this cannot be changed here", "Load the page again.")
}

fn field_in<'a, T>(fields: &'a [Field<T>], key: &str) -> Result<&'a Field<T>, Error> {
    fields.iter().find(|field| field.key == key).ok_or_else(not_on_page)
}

impl Change {
    /// Whether every goal keeps its result.
    pub fn only_picks(&self) -> bool {
        matches!(self, Self::Goal(_))
    }

    pub fn is_of_machine(&self) -> bool {
        matches!(self, Self::Field { id, .. } if id.starts_with("machine.")) || matches!(self, Self::ConfirmMachine)
    }

    pub fn apply(&self, page: &Page<'_>) -> Result<Draft, Error> {
        let mut draft = page.draft.clone();
        match self {
            Self::Field { id, text } => page.set_field(&mut draft.job, id, text)?,
            Self::ConfirmMachine => draft.job = draft.job_with_guess(),
            Self::Stock { number, sizes } => {
                let (outcome, form) = page.stock_form(*number)?;
                let mm_each = draft.job.units_for_lengths(outcome.seen.units).mm_each();
                let own_margin = draft.job.stock(&form.place).and_then(|old| old.get(&["margin"])).cloned();
                // The new stock hides that of a shop file or a CAM file, so it takes over a wider margin.
                let widest = outcome.seen.job.stocks().map(|stock| stock.margin).fold(USUAL_MARGIN, f64::max);
                let margin = own_margin.or((widest > USUAL_MARGIN).then(|| number_item(widest / mm_each)));
                let stock = sizes.to_item(page.units.mm_each() / mm_each, margin)?;
                // Whoever confirms the first stock has seen it around the toolpath. The switch is there to undo this.
                draft.choice.wanted.adapt_feed |= outcome.seen.job.stocks().next().is_none();
                draft.job.set_stock(&form.place, Some(stock));
            }
            Self::PartHasNotMoved { number } => {
                let (_, form) = page.stock_form(*number)?;
                if !form.may_stay {
                    return Err(not_on_page());
                }
                draft.job.set_stock(&form.place, Some(Item::text("previous")));
            }
            Self::ForgetStock { number } => {
                let (_, form) = page.stock_form(*number)?;
                draft.job.set_stock(&form.place, None);
            }
            Self::Keep { line, word, is_kept } => {
                let word = KeptWord::parse(*line, word).ok_or_else(not_on_page)?;
                if *is_kept { draft.job.keep(word) } else { draft.job.release(word) }
            }
            Self::Goal(goal) => draft.choice = draft.choice.with_goal(*goal),
            Self::LifeRatio(text) => {
                draft.choice.life_ratio = Some(parse_number(text)?);
                draft.choice = draft.choice.with_goal(Goal::BetterTool);
            }
            Self::Switch { name, is_on } => draft.choice.switch(*name, *is_on),
        }
        if self.is_of_machine() { Draft::new(page.files, draft.job, draft.choice) } else { Ok(draft) }
    }
}

impl Page<'_> {
    /// Fails unless the page has a form for the stock of this setup.
    fn stock_form(&self, number: usize) -> Result<(&Outcome, StockForm), Error> {
        let outcome = self.outcome.ok_or_else(not_on_page)?;
        let mut stocks = stock_form::list(outcome, &self.draft.job, self.units).into_iter();
        let form = stocks.find(|stock| stock.number == number && stock.standing != Standing::Fixed);
        Ok((outcome, form.ok_or_else(not_on_page)?))
    }

    fn set_field(&self, job: &mut JobDraft, id: &str, text: &str) -> Result<(), Error> {
        let form = Form::new(self.files, self.draft, self.outcome, self.units);
        form.field(id).filter(|field| field.standing != Standing::Fixed).ok_or_else(not_on_page)?;
        match id.split_once('.').ok_or_else(not_on_page)? {
            ("machine", key) => {
                let value = self.value(job, field_in(OF_MACHINE, key)?.control, text)?;
                self.set_in_machine(job, key, value);
            }
            ("job", key) => {
                let value = self.value(job, field_in(OF_JOB, key)?.control, text)?;
                job.set(&key.split('.').collect::<Vec<_>>(), value);
            }
            (_, of_tool) => {
                let (outcome, (name, key)) = self.outcome.zip(of_tool.split_once('.')).ok_or_else(not_on_page)?;
                let tool = job.key_of_tool(outcome.tool_named(name).ok_or_else(not_on_page)?, outcome.seen.is_mill);
                let value = self.value(job, field_in(OF_TOOL, key)?.control, text)?;
                job.set(&["tools", &tool, key], value);
            }
        }
        Ok(())
    }

    fn set_in_machine(&self, job: &mut JobDraft, key: &str, value: Option<Item>) {
        if key == "extends" {
            // The control of the machine before may be another.
            job.set_in_machine("dialect", None);
        } else if !CONTROL_KEYS.contains(&key) {
            // A key of a profile cannot stand without the profile.
            *job = self.draft.guess.profile_laid_over(job);
        }
        machine::set(job, key, value);
    }

    /// As the job file has it.
    fn value(&self, job: &mut JobDraft, control: Control, text: &str) -> Result<Option<Item>, Error> {
        let text = text.trim();
        Ok(match control {
            _ if text.is_empty() => None,
            Control::Flag => (text == "true").then(|| Item::text(true)),
            // Any other name would be the path of a file.
            Control::Choice(List::Profiles) if profile::shipped(text).is_none() => return Err(not_on_page()),
            Control::Choice(_) => Some(Item::text(text.chars().take(LONGEST_NAME).collect::<String>())),
            Control::Number(unit) => {
                let metric = parse_number(text)? / unit.shown_in(self.units).1;
                let of_program = self.outcome.map_or(Units::Mm, |outcome| outcome.seen.units);
                let of_file = match unit {
                    Unit::OfJob(_) => job.units_for_lengths(of_program),
                    // The job's units are settled now, as they could not be told from this key later.
                    Unit::Roughness => {
                        job.units_for_lengths(of_program);
                        Units::Mm
                    }
                    Unit::Plain(_) | Unit::Metric(_) => Units::Mm,
                };
                Some(number_item(metric * unit.shown_in(of_file).1))
            }
        })
    }
}
