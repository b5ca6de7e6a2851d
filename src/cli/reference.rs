//! What the command says of itself: schemas, completions and its manual page.

use clap::{CommandFactory, ValueEnum};
use clap_mangen::Man;

use super::Ending;
use super::args::Command;
use crate::config::{job_file, profile};
use crate::diagnostic::Error;
use crate::dnc::print;
use crate::render::{self};
use crate::text::pretty;

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Format {
    #[value(alias = "machine")]
    Profile,
    Job,
    Report,
}

pub(super) fn schema(format: Format) -> Result<Ending, Error> {
    let text = match format {
        Format::Profile => pretty(&profile::schema()),
        Format::Job => pretty(&job_file::schema()),
        Format::Report => render::schema(),
    };
    print(text.as_bytes()).map(|()| Ending::Done)
}

pub(super) fn completions(shell: clap_complete::Shell) -> Result<Ending, Error> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "edgelife", &mut script);
    print(&script).map(|()| Ending::Done)
}

pub(super) fn manual() -> Result<Ending, Error> {
    let (mut command, mut page) = (Command::command().disable_help_subcommand(true), Vec::new());
    command.build();
    let man = Man::new(command.clone());
    let sections =
        [Man::render_title, Man::render_name_section, Man::render_synopsis_section, Man::render_extra_section];
    sections.iter().for_each(|render| render(&man, &mut page).expect("memory takes the page"));
    let mut page = String::from_utf8_lossy(&page).replace(".SH EXTRA", ".SH DESCRIPTION");
    command.get_subcommands().for_each(|command| describe(command, &mut page));
    print(page.as_bytes()).map(|()| Ending::Done)
}

/// One section for the command, in which the sections of a page of its own are parts.
fn describe(command: &clap::Command, page: &mut String) {
    let (man, mut parts) = (Man::new(command.clone()), Vec::new());
    let sections = [Man::render_description_section, Man::render_synopsis_section, Man::render_options_section];
    sections.iter().for_each(|render| render(&man, &mut parts).expect("memory takes the page"));
    let parts = String::from_utf8_lossy(&parts).replace(".SH DESCRIPTION\n", "").replace(".SH ", ".SS ");
    *page += &format!(".SH \"{}\"\n{parts}", command.get_bin_name().unwrap_or_default().to_uppercase());
    command.get_subcommands().for_each(|command| describe(command, page));
}
