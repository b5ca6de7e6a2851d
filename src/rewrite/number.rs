//! Safety rule 10: a new number is written in the old one's style.

/// Sets `new` to `value` with the point, the decimals and the leading zeros of `old`. `value` is exact to `decimals`.
pub(crate) fn spell(old: &[u8], value: f64, decimals: usize, new: &mut Vec<u8>) {
    let point = old.iter().position(|byte| *byte == b'.');
    let mut decimals = if point.is_some() { decimals } else { 0 };
    let mut left = (value * 10_u64.pow(decimals as u32) as f64 + 0.5) as u64;
    // The digits are found from the right.
    let next_digit = |left: &mut u64| b'0' + (std::mem::replace(left, *left / 10) % 10) as u8;
    new.clear();
    if let Some(typed) = point.map(|at| old.len() - at - 1) {
        while decimals > typed && left.is_multiple_of(10) {
            (left, decimals) = (left / 10, decimals - 1);
        }
        new.resize(typed.saturating_sub(decimals), b'0');
        new.extend((0..decimals).map(|_| next_digit(&mut left)));
        new.push(b'.');
    }
    let whole = &old[..point.unwrap_or(old.len())];
    let least_length = new.len() + if whole.starts_with(b"0") { whole.len() } else { whole.len().min(1) };
    while left > 0 || new.len() < least_length {
        new.push(next_digit(&mut left));
    }
    new.reverse();
}

/// For a control that counts each block's characters: makes the length of `digits` differ from `like` by an even number.
pub(super) fn keep_parity(digits: &mut Vec<u8>, like: usize) {
    if digits.len() % 2 != like % 2 {
        digits.insert(0, b'0');
    }
}

#[cfg(test)]
mod tests {
    use super::{keep_parity, spell};

    fn spelt(old: &str, value: f64, decimals: usize) -> Vec<u8> {
        let mut new = Vec::new();
        spell(old.as_bytes(), value, decimals, &mut new);
        new
    }

    #[test]
    fn keeps_the_style_of_the_old_number() {
        for (old, value, decimals, new) in [
            ("280", 186.0, 0, "186"),
            ("0280", 96.0, 0, "0096"),
            ("0.25", 0.286, 3, "0.286"),
            ("0.250", 0.3, 3, "0.300"),
            (".004", 0.0044, 4, ".0044"),
            (".9", 1.2, 3, "1.2"),
            ("1.", 0.8, 3, "0.8"),
            ("300.", 330.0, 1, "330."),
            ("300.0", 330.0, 1, "330.0"),
            ("5.", 5.5, 2, "5.5"),
        ] {
            assert_eq!(spelt(old, value, decimals), new.as_bytes());
        }
    }

    #[test]
    fn pads_with_a_zero_to_keep_parity() {
        for (old, value, decimals, padded) in
            [("1000", 870.0, 0, "0870"), (".25", 0.286, 3, "0.286"), ("280", 186.0, 0, "186")]
        {
            let mut new = spelt(old, value, decimals);
            keep_parity(&mut new, old.len());
            assert_eq!(new, padded.as_bytes());
        }
    }
}
