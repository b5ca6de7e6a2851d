//! The files that `--report` asks for.

use std::path::{Path, PathBuf};

use crate::diagnostic::Error;
use crate::dnc::Staged;
use crate::render::{Report, Summary, html, sheet};

#[derive(Clone, Copy)]
enum Format {
    Text,
    Json,
    Csv,
    Html,
}

/// Opened before the work starts, so that a report which cannot be written stops the run with nothing done.
pub(super) struct ReportFiles<'a>(Vec<(Format, &'a Path, Staged)>);

impl<'a> ReportFiles<'a> {
    pub fn open(paths: &'a [PathBuf]) -> Result<Self, Error> {
        paths
            .iter()
            .map(|path| Ok((format_of(path)?, path.as_path(), Staged::new(path)?)))
            .collect::<Result<_, _>>()
            .map(Self)
    }

    pub fn has_page(&self) -> bool {
        self.0.iter().any(|(format, ..)| matches!(format, Format::Html))
    }

    /// A batch gives a list, however many of its programs were accepted.
    pub fn write(self, summary: &Summary<'_>, is_batch: bool, verbose: bool) -> Result<(), Error> {
        let reports = summary.reports();
        for (format, path, file) in self.0 {
            match (format, reports.as_slice()) {
                (Format::Html, _) if is_batch => {
                    file.commit(html::index(summary, &write_pages(summary, path)?).as_bytes())?
                }
                (Format::Json, _) if is_batch => file.commit_with(|out| Report::write_json_list(&reports, out))?,
                (_, []) => {}
                (Format::Text, _) => file.commit(texts(&reports, verbose).as_bytes())?,
                (Format::Csv, _) => file.commit(&sheet::of_tools(&reports))?,
                (Format::Json, [only, ..]) => file.commit_with(|out| only.write_json(out))?,
                (Format::Html, [only, ..]) => file.commit(html::page(only).as_bytes())?,
            }
        }
        Ok(())
    }
}

/// The pages of `batch.html` go into `batch.pages`. Gives the link to each.
fn write_pages(summary: &Summary<'_>, index: &Path) -> Result<Vec<Option<String>>, Error> {
    let folder = index.with_extension("pages");
    // If this fails, so does the first write, with the better message.
    std::fs::create_dir_all(&folder).ok();
    let write = |(number, report): (usize, &Report)| {
        Staged::new(&folder.join(format!("{number}.html")))?.commit(html::page(report).as_bytes())?;
        Ok(format!("./{}/{number}.html", folder.file_name().unwrap_or_default().to_string_lossy()))
    };
    (1..)
        .zip(&summary.0)
        .map(|(number, (_, outcome))| outcome.as_ref().ok().map(|report| write((number, report))).transpose())
        .collect()
}

pub(super) fn texts(reports: &[&Report], verbose: bool) -> String {
    reports
        .iter()
        .map(|report| if verbose { report.to_verbose_text() } else { report.to_text() })
        .collect::<Vec<_>>()
        .join("\n")
}

fn format_of(path: &Path) -> Result<Format, Error> {
    match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
        "txt" => Ok(Format::Text),
        "json" => Ok(Format::Json),
        "csv" => Ok(Format::Csv),
        "html" | "htm" => Ok(Format::Html),
        _ => Err(Error::configuration(
            format!("the name {} does not say which format the report is to have", path.display()),
            "End it in .txt, .json, .csv or .html.",
        )),
    }
}
