//! What the command says of itself: schemas, completions and its manual page.

use clap::CommandFactory;
use clap_mangen::Man;

use super::args::{Command, SchemaName};
use crate::config::{job_file, profile};
use crate::render;
use crate::text::pretty;

pub(super) fn schema(name: SchemaName) -> String {
    match name {
        SchemaName::Profile => pretty(&profile::schema()),
        SchemaName::Job => pretty(&job_file::schema()),
        SchemaName::Report => render::schema(),
    }
}

pub(super) fn completions(shell: clap_complete::Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "edgelife", &mut script);
    script
}

pub(super) fn manual() -> String {
    let mut command = Command::command().disable_help_subcommand(true);
    command.build();
    let head = [Man::render_title, Man::render_name_section, Man::render_synopsis_section, Man::render_extra_section];
    roff(&command, &head).replace(".SH EXTRA", ".SH DESCRIPTION") + &subcommands(&command)
}

/// One section for each, in which the sections of a page of its own are parts.
fn subcommands(parent: &clap::Command) -> String {
    let sections = [Man::render_description_section, Man::render_synopsis_section, Man::render_options_section];
    let describe = |command: &clap::Command| {
        let parts = roff(command, &sections).replace(".SH DESCRIPTION\n", "").replace(".SH ", ".SS ");
        let name = command.get_bin_name().unwrap_or_default().to_uppercase();
        format!(".SH \"{name}\"\n{parts}{}", subcommands(command))
    };
    parent.get_subcommands().map(describe).collect()
}

type Section = fn(&Man, &mut dyn std::io::Write) -> std::io::Result<()>;

fn roff(command: &clap::Command, sections: &[Section]) -> String {
    let (man, mut page) = (Man::new(command.clone()), Vec::new());
    for render in sections {
        render(&man, &mut page).expect("memory takes the page");
    }
    String::from_utf8_lossy(&page).into_owned()
}
