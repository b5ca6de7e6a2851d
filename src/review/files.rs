//! The files of one review. Their paths come from the command line, and never from the page.

use std::path::{Path, PathBuf};

use crate::diagnostic::Error;
use crate::dnc::pending::read_if_there;
use crate::dnc::{self, Destination, Inputs, Source, named_after};

/// What the command line asks to review.
pub(crate) struct Subject {
    pub program: PathBuf,
    pub output: Option<PathBuf>,
    /// Reads the files that the flags name.
    pub load_inputs: Box<dyn Fn() -> Result<Inputs, Error> + Send + Sync>,
    /// The flags that the page does not set, for the command that it shows.
    pub flags: Vec<String>,
}

/// A file that saving writes.
#[derive(Clone)]
pub(super) struct Target {
    pub path: PathBuf,
    /// What it held at the last look. `None` if there was no such file.
    pub seen: Option<Vec<u8>>,
    /// This review wrote that.
    pub is_own: bool,
}

impl Target {
    fn at(path: PathBuf) -> Result<Self, Error> {
        Ok(Self { seen: read_if_there(&path)?, path, is_own: false })
    }

    pub fn file_name(&self) -> String {
        file_name(&self.path)
    }
}

/// As they were at one moment.
#[derive(Clone)]
pub(super) struct Files {
    pub inputs: Inputs,
    pub path: PathBuf,
    pub program: Vec<u8>,
    pub job: Target,
    pub output: Target,
    pub sheet: Target,
}

pub(super) fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// `part.new.nc` for `part.nc`.
fn usual_output(program: &Path) -> PathBuf {
    match program.extension() {
        Some(extension) => program.with_extension(format!("new.{}", extension.to_string_lossy())),
        None => program.with_extension("new"),
    }
}

impl Files {
    pub fn read(subject: &Subject) -> Result<Self, Error> {
        let (inputs, path) = ((subject.load_inputs)()?, subject.program.clone());
        let output = subject.output.clone().unwrap_or_else(|| usual_output(&path));
        if path.is_dir() || [&path, &output].into_iter().any(|path| dnc::is_standard_stream(path)) {
            return Err(Error::configuration("review works on one program file", "Name the file, such as part.nc."));
        }
        let program = dnc::read(&path)?;
        let (job, sheet) = (inputs.job_of(&path), named_after(&path, "setup.html"));
        let used = inputs.facts_for(&path)?.used;
        let destination = Destination::File(output.clone());
        dnc::check_places(&[Source::file(&path)], &destination, &[sheet.clone(), job.clone()])?;
        for written in [&output, &sheet] {
            dnc::check_settings(written, &used)?;
        }
        Ok(Self {
            inputs,
            path,
            program,
            job: Target::at(job)?,
            output: Target::at(output)?,
            sheet: Target::at(sheet)?,
        })
    }

    /// What messages call the program.
    pub fn name(&self) -> String {
        dnc::name_of(&self.path)
    }
}
