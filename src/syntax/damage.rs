//! A copy that failed leaves NULs where the blocks should be. A tape has NULs too, but only where nothing is lost.

use super::scan::is_blank;
use crate::diagnostic::Fault;

/// Some senders add up to this many after each line, to give a slow reader time.
const PADDING: usize = 3;
/// The smallest piece that a disk can lose.
const SECTOR: usize = 512;

/// The first run of NULs that stands in the place of text.
pub(super) fn find(text: &[u8]) -> Option<Fault> {
    let mut from = 0;
    while let Some(found) = memchr::memchr(0, &text[from..]) {
        let start = from + found;
        from = start + text[start..].iter().take_while(|byte| **byte == 0).count();
        if from - start > PADDING && !is_tape_feed(&text[..start], from - start, &text[from..]) {
            let message = format!("the file is damaged: it has {} NUL bytes in place of text", from - start);
            return Some(Fault::new(start..start + 1, message, "Copy it again from its source, or post it again."));
        }
    }
    None
}

/// Whether NULs between `before` and `after` are a leader, a trailer, or the gap before a program.
fn is_tape_feed(before: &[u8], length: usize, after: &[u8]) -> bool {
    let is_line_end = |byte: &u8| b"\r\n;".contains(byte);
    let is_text = |byte: &u8| !is_blank(*byte) && !is_line_end(byte);
    let Some(next) = after.iter().position(is_text) else { return true };
    let starts_a_program = matches!(after[next..], [b'O' | b'o' | b':', b'0'..=b'9', ..] | [b'<', ..]);
    let Some(last) = before.iter().rposition(is_text) else {
        return length < SECTOR || starts_a_program || after[next] == b'%';
    };
    let last_line = before[..=last].rsplit(is_line_end).next().unwrap_or_default();
    if starts_a_program || after[next] == b'%' {
        return last_line.ends_with(b"%") || ends_a_program(last_line) || !has_a_block(before);
    }
    // After the closing % there may be anything.
    last_line.ends_with(b"%") && has_a_block(before)
}

fn ends_a_program(line: &[u8]) -> bool {
    let line = String::from_utf8_lossy(line).to_uppercase().replace(' ', "");
    ["M30", "M02", "M2", "M99"].iter().any(|end| line.split('(').next().is_some_and(|code| code.ends_with(end)))
}

fn has_a_block(text: &[u8]) -> bool {
    text.split(|byte| b"\r\n;".contains(byte)).any(super::marks::looks_like_code)
}
