//! How a profile or a job asks for a file that it names.

use std::path::{Path, PathBuf};

use crate::diagnostic::Error;

pub(crate) trait Files {
    fn lacks(&self, path: &Path) -> bool;

    /// At most one byte more than `most`, which is enough for the reader to refuse it.
    /// `what` is what an error calls the file, such as "catalogue".
    fn read_up_to(&self, path: &Path, what: &str, most: usize) -> Result<Vec<u8>, Error>;

    /// A YAML file.
    fn read(&self, path: &Path, what: &str) -> Result<Vec<u8>, Error> {
        self.read_up_to(path, what, crate::yaml::MOST_BYTES)
    }

    /// One name for a file, however it is reached.
    fn identity(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }
}

/// For a build that opens none.
pub(crate) struct NoFiles;

impl Files for NoFiles {
    /// It cannot tell, and `read` says why.
    fn lacks(&self, _: &Path) -> bool {
        false
    }

    fn read_up_to(&self, path: &Path, what: &str, _: usize) -> Result<Vec<u8>, Error> {
        let message = format!("cannot read the {what} {}: this build of edgelife opens no files", path.display());
        Err(Error::configuration(
            message,
            "Use a built-in profile or catalogue, or build edgelife with its feature `cli`.",
        ))
    }
}
