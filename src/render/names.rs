//! A tool's name as a comment in a program can hold it.

use std::borrow::Cow;
use std::sync::LazyLock;

use regex_lite::{Captures, Regex};

/// An added comment has no slash, and `1-2` or `1 2` would not be read as a half. So fractions of an inch become decimals.
pub(super) fn with_decimals(name: &str) -> Cow<'_, str> {
    static FRACTION: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"\b(?:(\d)-)?(\d{1,2})/(2|4|8|16|32|64)(\D|$)").expect("the pattern is valid"));
    let as_decimal = |found: &Captures<'_>| {
        let part = |at: usize| found.get(at).and_then(|digits| digits.as_str().parse::<f64>().ok()).unwrap_or(0.0);
        format!("{}{}", ((part(1) + part(2) / part(3)) * 1e4).round() / 1e4, &found[4])
    };
    FRACTION.replace_all(name, as_decimal)
}
