//! The files that `--report` asks for.

use std::path::{Path, PathBuf};

use super::args::BudgetArgs;
use crate::diagnostic::Error;
use crate::dnc::{Staged, write};
use crate::render::{Report, Summary, html, sheet};

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Text,
    Json,
    Csv,
    Html,
}

/// Opened before the work starts, so that a report which cannot be written stops the run with nothing done.
pub(super) struct ReportFiles<'a> {
    args: &'a BudgetArgs,
    files: Vec<(Format, &'a PathBuf, Staged)>,
}

impl<'a> ReportFiles<'a> {
    pub fn open(args: &'a BudgetArgs) -> Result<Self, Error> {
        let files = args.report.iter().map(|path| Ok((format_of(path)?, path, Staged::new(path)?)));
        Ok(Self { args, files: files.collect::<Result<_, Error>>()? })
    }

    /// Every file that the reports of so many programs may write.
    pub fn places(args: &BudgetArgs, programs: usize) -> Vec<PathBuf> {
        let mut places = args.report.clone();
        for index in
            args.report.iter().filter(|path| args.is_batch() && format_of(path).is_ok_and(|of| of == Format::Html))
        {
            places.extend((1..=programs).map(|number| index.with_extension("pages").join(format!("{number}.html"))));
        }
        places
    }

    pub fn has_page(&self) -> bool {
        self.files.iter().any(|(format, ..)| *format == Format::Html)
    }

    /// A batch gives a list, however many of its programs were accepted.
    pub fn write(self, summary: &Summary) -> Result<(), Error> {
        let (reports, is_batch) = (summary.reports(), self.args.is_batch());
        for (format, path, file) in self.files {
            match (format, reports.as_slice()) {
                (Format::Html, _) if is_batch => file.commit(html::index(summary, &write_pages(summary, path)?))?,
                (Format::Json, _) if is_batch => file.commit_with(|out| Report::write_json_list(&reports, out))?,
                (_, []) => {}
                (Format::Text, _) => file.commit(texts(summary, self.args))?,
                (Format::Csv, _) => file.commit(sheet::of_tools(&reports))?,
                (Format::Json, [only, ..]) => file.commit_with(|out| only.write_json(out))?,
                (Format::Html, [only, ..]) => file.commit(html::page(only))?,
            }
        }
        Ok(())
    }
}

/// The pages of `batch.html` go into `batch.pages`. Gives the link to each.
fn write_pages(summary: &Summary, index: &Path) -> Result<Vec<Option<String>>, Error> {
    let folder = index.with_extension("pages");
    // If this fails, so does the first write, with the better message.
    std::fs::create_dir_all(&folder).ok();
    let mut links = vec![None; summary.0.len()];
    for (at, (_, outcome)) in summary.0.iter().enumerate() {
        let (Ok(report), name) = (outcome, format!("{}.html", at + 1)) else { continue };
        write(&folder.join(&name), html::page(report))?;
        links[at] = Some(format!("./{}/{name}", folder.file_name().unwrap_or_default().to_string_lossy()));
    }
    Ok(links)
}

pub(super) fn texts(summary: &Summary, args: &BudgetArgs) -> String {
    let text = if args.verbose { Report::to_verbose_text } else { Report::to_text };
    summary.reports().into_iter().map(text).collect::<Vec<_>>().join("\n")
}

fn format_of(path: &Path) -> Result<Format, Error> {
    match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
        "txt" => Ok(Format::Text),
        "json" => Ok(Format::Json),
        "csv" => Ok(Format::Csv),
        "html" | "htm" => Ok(Format::Html),
        _ => Err(Error::configuration(
            format!("the file name {} does not show the format of the report", path.display()),
            "End the name with .txt, .json, .csv or .html.",
        )),
    }
}
