//! Changes values in a user's YAML file, and keeps its comments, its layout and its encoding.
//!
//! Only the lines of the changed key are written anew. The result is read back, and if it is not what was meant, as
//! with an alias, the whole file is written anew under its comments.

use std::ops::Range;

use super::item::Item;
use super::tree;
use crate::diagnostic::{Error, ErrorKind};
use crate::encoding::{Encoding, UTF8_BOM};

/// A byte of a legacy code page is held as the private character this far above it, so that it goes back unchanged.
const LEGACY_BYTES: u32 = 0xF700;

#[derive(Debug, Clone)]
pub(crate) struct Editable {
    lines: Vec<String>,
    root: Item,
    encoding: Encoding,
    has_bom: bool,
    is_legacy: bool,
    line_end: &'static str,
}

impl Editable {
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        let (encoding, bytes) = Encoding::decode(ErrorKind::Configuration, name, bytes.into())?;
        let body = bytes.strip_prefix(UTF8_BOM).unwrap_or(&bytes);
        let (text, is_legacy) = match str::from_utf8(body) {
            Ok(text) => (text.to_owned(), false),
            Err(_) => (body.iter().map(|byte| from_legacy(*byte)).collect(), true),
        };
        let root = read(&text).map_err(|fault| Error::at(ErrorKind::Configuration, name, text.as_bytes(), fault))?;
        let line_end = ["\r\n", "\n", "\r"].into_iter().find(|end| text.contains(end)).unwrap_or("\n");
        let lines = text.replace("\r\n", "\n").split_terminator(['\n', '\r']).map(str::to_owned).collect();
        Ok(Self { lines, root, encoding, has_bom: bytes.starts_with(UTF8_BOM), is_legacy, line_end })
    }

    pub fn root(&self) -> &Item {
        &self.root
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let text: String = self.lines.iter().flat_map(|line| [line, self.line_end]).collect();
        let body = if self.is_legacy { text.chars().map(to_legacy).collect() } else { text.into_bytes() };
        self.encoding.encode([if self.has_bom { UTF8_BOM } else { &[] }, &body].concat())
    }

    /// `None` removes the key.
    pub fn set(&mut self, path: &[&str], value: Option<Item>) {
        let mut wanted = self.root.clone();
        wanted.set(path, value);
        if wanted == self.root {
            return;
        }
        let mut lines = self.lines.clone();
        let all = 0..lines.len();
        let is_edited = edit_map(&mut lines, all, 0, &self.root, &wanted, path).is_some();
        if !is_edited || read(&lines.join("\n")).ok().as_ref() != Some(&wanted) {
            lines = self.lines.iter().filter_map(|line| comment_of(line)).map(str::to_owned).collect();
            lines.extend(wanted.pairs().iter().flat_map(|(key, value)| value.lines(key, 0)));
        }
        (self.lines, self.root) = (lines, wanted);
    }
}

fn from_legacy(byte: u8) -> char {
    if byte.is_ascii() { byte.into() } else { char::from_u32(LEGACY_BYTES + u32::from(byte)).unwrap_or('?') }
}

fn to_legacy(character: char) -> u8 {
    let code = u32::from(character);
    u8::try_from(code.checked_sub(LEGACY_BYTES).unwrap_or(code)).unwrap_or(b'?')
}

fn read(text: &str) -> Result<Item, crate::diagnostic::Fault> {
    tree::parse(&text.replace('\u{a0}', " ")).map(Item::of)
}

fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\u{a0}')
}

fn indent_of(line: &str) -> usize {
    line.chars().take_while(|c| is_space(*c)).count()
}

/// From its `#` to the end of the line.
fn comment_of(line: &str) -> Option<&str> {
    let (mut quote, mut before, mut last_sign) = (None, ' ', ':');
    for (at, character) in line.char_indices() {
        match quote {
            Some(mark) if character == mark && before != '\\' => quote = None,
            Some(_) => {}
            None if character == '#' && is_space(before) => return Some(&line[at..]),
            // In `name: 1/2" mill` the mark is a part of the text.
            None if "\"'".contains(character) && ":,[{-".contains(last_sign) => quote = Some(character),
            None => {}
        }
        before = character;
        last_sign = if is_space(character) { last_sign } else { character };
    }
    None
}

/// The line without its indent and its comment.
fn content_of(line: &str) -> &str {
    line[..line.len() - comment_of(line).map_or(0, str::len)].trim_matches(is_space)
}

/// The lines of each key of a map, or of each item of a list, up to its last line with a value.
fn entries(lines: &[String], within: Range<usize>, of_list: bool) -> Vec<Range<usize>> {
    let mut found: Vec<Range<usize>> = Vec::new();
    for at in within.filter(|at| !["", "---"].contains(&content_of(&lines[*at]))) {
        let content = content_of(&lines[at]);
        // A list may start in the column of its key, and so may a closing bracket.
        let goes_on = content.starts_with(['}', ']']) || content.starts_with('-') && !of_list;
        match found.last_mut() {
            Some(last) if indent_of(&lines[at]) > indent_of(&lines[last.start]) || goes_on => last.end = at + 1,
            _ => found.push(at..at + 1),
        }
    }
    found
}

/// Makes the lines `within`, which hold the map `old`, hold `new`. `None` if their layout is not understood.
fn edit_map(
    lines: &mut Vec<String>,
    within: Range<usize>,
    usual_indent: usize,
    old: &Item,
    new: &Item,
    path: &[&str],
) -> Option<()> {
    let (key, rest) = path.split_first()?;
    let keys = entries(lines, within.clone(), false);
    if keys.len() != old.pairs().len() {
        return None;
    }
    let indent = keys.first().map_or(usual_indent, |first| indent_of(&lines[first.start]));
    let Some(place) = old.place_of(key) else {
        let at = if indent == 0 { within.end } else { after_own_comments(lines, within.end, indent) };
        lines.splice(at..at, new.get(&[key])?.lines(key, indent));
        return Some(());
    };
    let (own, (written_key, was)) = (keys[place].clone(), &old.pairs()[place]);
    let Some(now) = new.get(&[key]) else {
        replace(lines, own, Vec::new());
        return Some(());
    };
    let (below, is_block) = (own.start + 1..own.end, content_of(&lines[own.start]).ends_with(':'));
    match (was, now) {
        (Item::Map(_), _) if is_block && !rest.is_empty() => edit_map(lines, below, indent + 2, was, now, rest),
        (Item::List(was), Item::List(now)) if is_block && !now.is_empty() => edit_list(lines, below, was, now),
        _ => {
            replace(lines, own, now.lines(written_key, indent));
            Some(())
        }
    }
}

/// A comment that is indented under the last key is about that key, so a new key goes below it.
fn after_own_comments(lines: &[String], end: usize, indent: usize) -> usize {
    end + lines[end..].iter().take_while(|line| content_of(line).is_empty() && indent_of(line) > indent).count()
}

/// The items that are the same at the start and at the end keep their lines.
fn edit_list(lines: &mut Vec<String>, within: Range<usize>, old: &[Item], new: &[Item]) -> Option<()> {
    let items = entries(lines, within.clone(), true);
    if items.len() != old.len() {
        return None;
    }
    let indent = indent_of(&lines[items.first()?.start]);
    let at_start = old.iter().zip(new).take_while(|(was, now)| was == now).count();
    let (old, new) = (&old[at_start..], &new[at_start..]);
    let at_end = old.iter().rev().zip(new.iter().rev()).take_while(|(was, now)| was == now).count();
    let start = items.get(at_start).map_or(within.end, |item| item.start);
    let end = items[at_start..items.len() - at_end].last().map_or(start, |item| item.end);
    replace(lines, start..end, new[..new.len() - at_end].iter().map(|item| item.list_line(indent)).collect());
    Some(())
}

/// The comment of the first line stays beside it. Any other gets a line of its own.
fn replace(lines: &mut Vec<String>, old: Range<usize>, mut new: Vec<String>) {
    for at in old.clone() {
        let Some(comment) = comment_of(&lines[at]) else { continue };
        match new.first_mut() {
            Some(first) if at == old.start => *first += &format!("  {comment}"),
            _ => new.push(format!("{}{comment}", " ".repeat(indent_of(&lines[at])))),
        }
    }
    lines.splice(old, new);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edited(text: &str, path: &[&str], value: Option<Item>) -> String {
        let mut file = Editable::parse("job", text.as_bytes()).unwrap();
        file.set(path, value);
        String::from_utf8(file.to_bytes()).unwrap()
    }

    #[test]
    fn only_the_lines_of_the_key_change() {
        let job = "# Rev B\nMaterial: 1045   # from the cert\n\ntools:\n    1:   # rougher\n        name: 1/2\" bar # long\n        #ra: 1.6\n    2: {kind: drill,  # 118 deg\n        diameter: 8}\n# end\n";
        let cases: [(&[&str], Option<&str>, &str, &str); 6] = [
            (&["material"], Some("4140"), "Material: 1045   #", "Material: 4140  #"),
            (&["material"], None, "Material: 1045   #", "#"),
            (&["grade"], Some("hss"), "# end\n", "# end\ngrade: hss\n"),
            (&["tools", "1", "locked"], Some("true"), "# long\n", "# long\n        locked: true\n"),
            (
                &["tools", "2", "diameter"],
                Some("8.5"),
                "  # 118 deg\n        diameter: 8}",
                " diameter: 8.5}  # 118 deg",
            ),
            (&["tools", "0303", "kind"], Some("bore"), "# end", "    \"0303\": {kind: bore}\n# end"),
        ];
        for (path, value, old, new) in cases {
            assert_eq!(edited(job, path, value.map(Item::text)), job.replace(old, new), "{path:?}");
        }
    }

    #[test]
    fn a_new_tool_does_not_part_a_tool_from_its_comments() {
        let job = edited("tools:\n  1:\n    #kind: turn\n", &["tools", "2", "locked"], Some(Item::text("true")));
        assert_eq!(job, "tools:\n  1:\n    #kind: turn\n  2: {locked: true}\n");
    }

    #[test]
    fn the_other_items_of_a_list_keep_their_lines() {
        let job = "setups:\n- stock:   # op 1\n    diameter: 50\n# flip\n- {}\nparts: 5\n";
        let first = Item::map([("stock", Item::map([("diameter", Item::text(50))]))]);
        let list = Item::List(vec![first, Item::map([("stock", Item::text("previous"))])]);
        assert_eq!(edited(job, &["setups"], Some(list)), job.replace("{}", "{stock: previous}"));
    }

    #[test]
    fn an_alias_keeps_its_value_when_its_anchor_changes() {
        let job = "tools:\n  1: &same {kind: turn} # left\n  2: *same # right\n";
        let job = edited(job, &["tools", "1", "kind"], Some(Item::text("bore")));
        assert_eq!(job, "# left\n# right\ntools:\n  1: {kind: bore}\n  2: {kind: turn}\n");
    }

    #[test]
    fn the_encoding_and_the_line_ends_stay() {
        let utf16 =
            |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
        let cases = [
            (b"# \xC2\xE0\xEB \x85\r\nparts: 5\r\n".to_vec(), b"# \xC2\xE0\xEB \x85\r\nparts: 7\r\n".to_vec()),
            (b"\xEF\xBB\xBFparts: 5".to_vec(), b"\xEF\xBB\xBFparts: 7\n".to_vec()),
            (utf16("# Вал\r\nparts: 5\r\n"), utf16("# Вал\r\nparts: 7\r\n")),
        ];
        for (old, new) in cases {
            let mut file = Editable::parse("job", &old).unwrap();
            file.set(&["parts"], Some(Item::text(7)));
            assert_eq!(file.to_bytes(), new);
        }
    }
}
