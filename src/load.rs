//! The ways to get a machine and a job. Only here do the files that they name meet the disk.

use std::path::Path;

#[cfg(not(feature = "cli"))]
use crate::config::NoFiles as Disk;
use crate::config::job_file::Reader;
use crate::config::{Files, Job, Machine, Source, profile};
use crate::diagnostic::Error;

#[cfg(feature = "cli")]
pub(crate) struct Disk;

#[cfg(feature = "cli")]
impl Files for Disk {
    fn lacks(&self, path: &Path) -> bool {
        !path.exists()
    }

    fn identity(&self, path: &Path) -> std::path::PathBuf {
        std::fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
    }

    fn read_up_to(&self, path: &Path, what: &str, most: usize) -> Result<Vec<u8>, Error> {
        use std::io::Read;
        let mut bytes = Vec::new();
        let most = most as u64 + 1;
        std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)).map_err(|error| {
            let message = format!("cannot read the {what} {}: {error}", path.display());
            Error::configuration(message, "Check the path and its permissions.")
        })?;
        Ok(bytes)
    }
}

impl Machine {
    /// Loads a shipped profile by name, such as `generic-lathe`, or with the feature `cli` a profile file by path.
    /// Each of `settings` then overrides one key, as in `spindle.max_rpm=3000`.
    pub fn load(name_or_path: &str, settings: &[&str]) -> Result<Self, Error> {
        profile::read(&Disk, name_or_path, settings)
    }
}

impl Job {
    /// Reads a job from YAML. `name` is what errors call it.
    /// Files that it names are sought in the working folder, and need the feature `cli`.
    pub fn parse(name: &str, yaml: &[u8]) -> Result<Self, Error> {
        Reader::of_job(&Disk).read(name, yaml)
    }

    /// Reads a job file.
    #[cfg(feature = "cli")]
    pub fn load(path: &Path) -> Result<Self, Error> {
        Self::read_file(path, Reader::of_job(&Disk))
    }

    /// A job that says nothing, and knows the materials and grades of a user's catalogue file.
    pub(crate) fn blank(catalogue: Option<&Path>) -> Result<Self, Error> {
        Ok(Self::with_catalogue(
            catalogue.map(|path| crate::config::job_file::read_catalogue(&Disk, path)).transpose()?,
        ))
    }

    /// Reads a file of the kind that `reader` is for.
    pub(crate) fn read_file(path: &Path, reader: Reader<'_>) -> Result<Self, Error> {
        let what = match reader.source {
            Source::Shop => "shop file",
            Source::Cam => "CAM file",
            _ => "job file",
        };
        let reader = Reader { folder: path.parent().unwrap_or(Path::new("")), ..reader };
        reader.read(&path.display().to_string(), &reader.files.read(path, what)?)
    }
}

#[cfg(all(test, feature = "cli"))]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::Optimizer;

    #[test]
    fn a_dropped_job_frees_its_catalogue_and_laws() {
        let folder = tempfile::tempdir().unwrap();
        let law = format!(
            "{{version: 1, process: turning, cv: 400, m: 0.2, speeds: [100, 300], centre: [200, 0.2, 2], \
              scatter: 0.2, t90: 2, covariance: {:?}}}",
            [0; 25]
        );
        for (name, text) in [
            ("own.yaml", "grades: {own: {m: 0.3, trust: one-source, source: a maker}}"),
            ("law.yaml", &law),
            ("job.yaml", "{catalogue: own.yaml, grade: own, law: law.yaml, stock: {diameter: 50}}"),
        ] {
            std::fs::write(folder.path().join(name), text).unwrap();
        }
        let job = Job::load(&folder.path().join("job.yaml")).unwrap();
        let catalogue = Arc::downgrade(job.own_catalogue.as_ref().unwrap());
        let grade = Arc::downgrade(job.grade.as_ref().unwrap());
        let law = Arc::downgrade(job.law.as_ref().unwrap());
        let owners = || [catalogue.strong_count(), grade.strong_count(), law.strong_count()];

        let optimizer = Optimizer::new(Machine::load("generic-lathe", &[]).unwrap(), job);
        let program = b"G21 G99\nT0101\nG50 S4000\nG96 S280 M3\nG0 X46. Z2.\nG1 Z-100. F0.25\nM30\n";
        let report = optimizer.budget("shaft.nc", program).unwrap();
        assert!(!owners().contains(&0));
        drop(optimizer);
        assert_eq!(owners(), [0; 3]);
        assert!(report.to_json().contains(r#""basis": "fitted""#));
    }
}
