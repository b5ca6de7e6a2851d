//! One F or S word that the job's `keep` holds at its value.

use crate::yaml::Entry;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct KeptWord {
    pub line: u32,
    /// F or S, in upper case.
    pub letter: u8,
    /// The number as the program writes it, without a sign.
    pub value: f64,
}

impl KeptWord {
    pub(super) fn read_list(list: Entry) -> Vec<Self> {
        list.items().into_iter().filter_map(Self::read).collect()
    }

    fn read(item: Entry) -> Option<Self> {
        let keys = item.about("One word").fields();
        let line = keys.need("line").about("Its line in the original program, counted from 1").whole(1..=u32::MAX);
        let entry = keys.need("word").about("As the original program has it, such as S280 or F0.25");
        let word = Self::parse(line.unwrap_or(1), entry.text()?);
        if word.is_none() {
            entry.reject("this is not an F or S word", "Write it as the program has it, such as S280 or F0.25.");
        }
        word
    }

    pub fn parse(line: u32, text: &str) -> Option<Self> {
        let text = text.to_ascii_uppercase().replace(' ', "");
        let digits = text.strip_prefix(['F', 'S'])?;
        let is_plain = digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
        let value = digits.parse().ok().filter(|_| is_plain)?;
        Some(Self { line, letter: text.as_bytes()[0], value })
    }

    pub fn text(self) -> String {
        format!("{}{}", char::from(self.letter), self.value)
    }
}
