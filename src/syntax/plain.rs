//! Nearly all of a program is words such as `X-12.5`. This reads them several times as fast as the whole grammar does.

use super::word::{Span, Value, Word};

/// A number with fewer digits than this has entries is exact in a double, and too small to be refused.
const POWERS_OF_TEN: [f64; 13] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12];

/// The word at `start`, if it is a letter and a short number with nothing odd about it; and where the next starts.
#[inline(always)]
pub(super) fn plain_word(text: &[u8], start: usize, skip: u16) -> Option<(Word, usize)> {
    let byte = |at: usize| text.get(at).copied().unwrap_or(b'\n');
    let mut mantissa = 0_i64;
    let mut past_digits = |mut at: usize| {
        while let digit @ 0..10 = byte(at).wrapping_sub(b'0') {
            (mantissa, at) = (mantissa.wrapping_mul(10).wrapping_add(digit.into()), at + 1);
        }
        at
    };
    let (letter, mut first, mut is_negative) = (byte(start) & !0x20, start + 1, false);
    if byte(first) < b'.' {
        first += usize::from(byte(first) == b' ');
        is_negative = byte(first) == b'-';
        first += usize::from(is_negative || byte(first) == b'+');
    }
    let whole_end = past_digits(first);
    let point = byte(whole_end) == b'.';
    let (end, decimals) = if point {
        let end = past_digits(whole_end + 1);
        (end, end - whole_end - 1)
    } else {
        (whole_end, 0)
    };
    let mut next = end;
    while byte(next) == b' ' {
        next += 1;
    }
    let may_go_on = matches!(byte(next), b'0'..=b'9' | b'.' | b',' | b'E' | b'e');
    if !letter.is_ascii_uppercase() || !(1..POWERS_OF_TEN.len()).contains(&(whole_end - first + decimals)) || may_go_on
    {
        return None;
    }
    let size = mantissa as f64 / POWERS_OF_TEN[decimals];
    let value = Value::Number { value: if is_negative { -size } else { size }, point };
    Some((Word { letter, comma: false, skip, start: start as u32, digits: Span::new(first, end), value }, next))
}
