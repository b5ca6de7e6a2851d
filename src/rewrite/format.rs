//! What the writer and the reader of annotations agree on.

/// The format of annotations in which each program has its own marker.
pub(super) const PLAIN_FORMAT: u32 = 1;
/// It is written only where one marker has to answer for other programs too.
pub(super) const SHARED_FORMAT: u32 = 2;
/// The newest format: as the first, with added blocks. It is written only for a program that has some.
pub(super) const SPLIT_FORMAT: u32 = 3;
/// Marks an added block.
pub(super) const PIECE: &str = "PIECE";
pub(super) const MARKER: &str = "EDGELIFE";
/// Opens every other added comment.
pub(super) const PREFIX: &str = "EL=";

/// How much a rewritten program says of itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Annotate {
    /// A header with the budget, and the old and new value on each changed line. Only this can be restored.
    #[default]
    Full,
    /// The header alone.
    Header,
    /// One marker line.
    Mark,
}

impl Annotate {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Full => "FULL",
            Self::Header => "HEADER",
            Self::Mark => "MARK",
        }
    }
}

pub(super) fn is_number(digits: &str) -> bool {
    let count = digits.bytes().filter(u8::is_ascii_digit).count();
    count > 0 && digits.len() == count + usize::from(digits.as_bytes().contains(&b'.'))
}
