//! How a profile or a job asks for a file that it names.

use std::path::Path;

use crate::diagnostic::Error;

pub(crate) trait Files {
    fn lacks(&self, path: &Path) -> bool;

    /// `what` is what an error calls the file, such as "catalogue".
    fn read(&self, path: &Path, what: &str) -> Result<Vec<u8>, Error>;
}

/// For a build that opens none.
pub(crate) struct NoFiles;

impl Files for NoFiles {
    /// It cannot tell, and `read` says why.
    fn lacks(&self, _: &Path) -> bool {
        false
    }

    fn read(&self, path: &Path, what: &str) -> Result<Vec<u8>, Error> {
        let message = format!("cannot read the {what} {}: this build of edgelife opens no files", path.display());
        Err(Error::configuration(message, "Use what is shipped, or build edgelife with its feature `cli`."))
    }
}
