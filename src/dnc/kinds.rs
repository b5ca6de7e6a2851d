//! Which files and folders may hold programs. Programs have any extension or none, so one can only rule others out.

use std::path::Path;

use super::{note, system};

const SETTINGS_AND_RECORDS: &str = "yaml yml json jsonl csv tsv html htm xml md log ledger db sqlite ini lnk url \
    tools fctl fctb tbl tooldb hsmlib";
/// A number may follow these, as in `.bak2`.
const COPIES_AND_PIECES: &str = "bak bkp backup old orig tmp temp failed rej swp swo lock";
const DOWNLOADS: &str = "part partial filepart crdownload download opdownload !sync";
const DOCUMENTS: &str =
    "pdf png jpg jpeg gif bmp tif tiff doc docx odt rtf xls xlsx xlsm ods zip 7z rar gz exe dll bat";
const CAD_AND_CAM: &str = "dxf dwg stl stp step igs iges x_t x_b sat 3dm 3mf f3d f3z fcstd sldprt sldasm slddrw ipt iam \
    catpart catproduct catprocess mcam emcam mcx mcx-5 mcx-6 mcx-7 mcx-8 mcx-9 mc9 nci vnc esp esprit ppf prz bbcd cps pst";

/// What Windows, NAS boxes and Macs keep in a share.
const SYSTEM_FOLDERS: [&str; 16] = [
    "#recycle",
    "#snapshot",
    "$recycle.bin",
    "@eadir",
    "@recently-snapshot",
    "@recycle",
    "@sharebin",
    "@tmp",
    "__macosx",
    "dfsrprivate",
    "network trash folder",
    "recycled",
    "recycler",
    "system volume information",
    "temporary items",
    LOST_AND_FOUND,
];
pub(super) const LOST_AND_FOUND: &str = "lost+found";

/// How files start that are no text, whatever their name: zip, Office, SQLite, PDF and pictures.
const SIGNATURES: [&[u8]; 6] =
    [b"PK\x03\x04", b"\xD0\xCF\x11\xE0", b"SQLite format 3\0", b"%PDF-", b"\x89PNG", b"\xFF\xD8\xFF"];

pub(super) fn lower_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub(super) fn is_hidden(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().as_encoded_bytes();
    matches!(name, [b'.' | b'~', ..] | [.., b'~'] | [b'#', .., b'#']) || system::is_hidden(path)
}

pub(super) fn is_system_folder(path: &Path) -> bool {
    SYSTEM_FOLDERS.contains(&lower_name(path).as_str())
}

/// Going by its name, and not by what it holds.
pub(super) fn may_be_program(path: &Path) -> bool {
    let name = lower_name(path);
    let is_in = |list: &str, extension: &str| list.split_whitespace().any(|known| known == extension);
    let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
    let unnumbered = name.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches(['.', '-', '_']);
    let is_copy = unnumbered.rsplit_once('.').is_some_and(|(_, extension)| is_in(COPIES_AND_PIECES, extension));
    let is_other = [SETTINGS_AND_RECORDS, DOWNLOADS, DOCUMENTS, CAD_AND_CAM].iter().any(|list| is_in(list, extension));
    // Notepad adds .txt to a job's name.
    let has_other_ending = [".yaml.txt", ".yml.txt", ".job.txt"].iter().any(|ending| name.ends_with(ending));
    // SQLite keeps this beside a ledger. With no such file there, a journal is a part of a shaft.
    let is_of_a_ledger =
        path.to_str().and_then(|path| path.strip_suffix("-journal")).is_some_and(|ledger| Path::new(ledger).is_file());
    !(is_copy || is_other || is_of_a_ledger || has_other_ending || note::is_one(path) || is_hidden(path))
}

pub(crate) fn is_program(path: &Path) -> bool {
    may_be_program(path) && path.is_file()
}

pub(super) fn is_other_format(bytes: &[u8]) -> bool {
    SIGNATURES.iter().any(|signature| bytes.starts_with(signature))
}
