//! What stays the same through every run of a file.

use super::index::{File, Index};
use super::written::Source;
use crate::config::Machine;
use crate::syntax::Document;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
pub(super) struct Place {
    /// 0 is the program's own file.
    pub file: usize,
    pub block: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub machine: &'a Machine,
    pub document: &'a Document,
    /// The other files that it may call.
    pub subprograms: &'a [Document],
    /// Of the program's own file, then of the others.
    pub indexes: &'a [Index],
    /// The job says that nothing calls this file.
    pub is_main: bool,
}

impl<'a> Context<'a> {
    #[inline]
    pub fn file(&self, file: usize) -> File<'a> {
        let document = if file == 0 { self.document } else { &self.subprograms[file - 1] };
        File { source: Source { document, dialect: &self.machine.dialect }, index: &self.indexes[file] }
    }
}
