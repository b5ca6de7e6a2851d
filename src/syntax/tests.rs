//! The parser loses nothing, and stops where a control would.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

fn parse(text: &str) -> Document {
    Document::parse("test.nc", text.as_bytes()).unwrap()
}

fn all_words(document: &Document) -> Vec<Word> {
    document.blocks().flat_map(|block| document.content(block).words).collect()
}

fn words(document: &Document) -> Vec<(char, f64)> {
    all_words(document).iter().filter_map(|word| Some((char::from(word.letter), word.number()?))).collect()
}

#[test]
fn words_are_read_however_they_are_spaced_and_cased() {
    let wanted = [('G', 1.0), ('X', 0.5), ('Z', -4.0), ('F', 0.25), ('R', 25.0)];
    for text in ["G1X.5Z-4F0.25R25", "g01 x0.5 z -4. f 0.25 r+25", "G 1\tX .50 Z- 4 F0.2 5 ,R25."] {
        assert_eq!(words(&parse(text)), wanted, "{text}");
    }
}

#[test]
fn the_quick_reader_and_the_grammar_agree_on_any_word() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let value: String = (0..random.usize(..17))
            .filter_map(|_| random.choice(*b"00112345678999012345..-+ ,E/"))
            .map(char::from)
            .collect();
        // A tab after the letter leaves the word to the grammar.
        let [quick, slow] = [format!("\tX{value}"), format!("X\t{value}")].map(|text| {
            let (document, faults) = Document::parse_past_faults("", text.as_bytes()).unwrap();
            (all_words(&document).iter().map(|word| (word.digits, word.value)).collect::<Vec<_>>(), faults.len())
        });
        assert!(quick == slow || value.starts_with('E'), "{value}");
    }
}

#[test]
fn every_kind_of_line_end_gives_the_same_line_numbers() {
    for end in ["\n", "\r\n", "\r", "\n\r\r", "\r\r\n", ";\r\n"] {
        let document = parse(&["G0", "", "", "X1", "", "Z2"].join(end));
        let lines: Vec<u32> =
            document.blocks().filter(|block| block.has_words()).map(|block| document.line(block.at)).collect();
        assert_eq!(lines, [1, 4, 6], "{end:?}");
    }
}

#[test]
fn comments_names_and_text_outside_the_percent_marks_hold_no_words() {
    let document = parse("SETUP F9\nG1 F7.\n\x12%\nG1 X3. F100. (WAS F250. S900)\nM98 <SHAFT.F2>\n%\x14\nS5 junk");
    assert_eq!(words(&document), [('G', 1.0), ('X', 3.0), ('F', 100.0), ('M', 98.0)]);
    assert_eq!(words(&parse("G1 F7.\nM30\n%\n")), [('G', 1.0), ('F', 7.0), ('M', 30.0)]);
}

#[test]
fn a_semicolon_ends_a_block_or_starts_a_remark() {
    let skips = |text| all_words(&parse(text)).iter().map(|word| word.skip).collect::<Vec<_>>();
    assert_eq!(skips("G0;X1.;Z2.;"), [0, 0, 0]);
    assert_eq!(skips("G0;X1.;Z2."), [0, 0, 0]);
    assert_eq!(skips("G0 ; was F250 (once"), [0]);
    assert_eq!(skips("G0 ; F250"), [0, SEMICOLON_SWITCH]);
}

#[test]
fn a_slash_covers_the_rest_of_its_block() {
    let skips: Vec<u16> = all_words(&parse("X1. /Z2.\n/2 X3.\nX4.")).iter().map(|word| word.skip).collect();
    assert_eq!(skips, [0, 1 << 1, 1 << 2, 0]);
}

#[test]
fn inner_brackets_pass_unless_a_feed_or_speed_could_escape() {
    assert_eq!(parse("(EM (6MM) 50%)").warnings.into_list()[0].code, "nested-comment");
    assert_eq!(words(&parse("(A (B) X5. (C)")), [('X', 5.0)]);
    assert!(Document::parse("", b"(EM (6MM) F500)".as_slice()).is_err());
}

#[test]
fn what_would_stop_a_control_is_refused_at_its_place() {
    for (text, place, message) in [
        ("G1 X. F-", "X.", "no number"),
        ("G1 F-", "F-", "no number"),
        ("G76 F.1.5", "F.1.5", "two decimal points"),
        ("GO1 X5.", "GO1", "letter O"),
        ("G0 (SETUP 2", "(SETUP", "not closed"),
        ("G1 X2.5E-3", "X2.5E-3", "exponent"),
        ("G1 X2,5", "X2,5", "decimal comma"),
        ("G1 X[#1+]", "]", "not complete"),
        ("G1 \u{425}5.", "\u{425}5.", "not G-code"),
    ] {
        let (_, faults) = Document::parse_past_faults("", text.as_bytes()).unwrap();
        assert_eq!(&text[faults[0].span.clone()], place);
        assert!(faults[0].message.contains(message), "{text}: {}", faults[0].message);
    }
}

fn program_like() -> impl Strategy<Value = Vec<u8>> {
    let piece = prop_oneof![
        8 => "[GXZFSMTNgxf] ?-?[0-9]{1,3}(\\.[0-9]{0,3})?",
        4 => "\n|\r\n|\r|\n\r\r|;| |\t|/|/2|\x00|\x1a",
        1 => "\\([ -'*-~é]{0,8}\\)",
        1 => "\n%\n|#1=\\[#2\\+1\\]|X#5|IF\\[#1GT2\\]GOTO5|<A>|\n\\[BILLET X4\n",
    ];
    prop::collection::vec(piece, 0..30).prop_map(|pieces| pieces.concat().into_bytes())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_bytes_parse_or_fail_and_what_parses_is_written_back_unchanged(
        bytes in prop_oneof![prop::collection::vec(any::<u8>(), 0..200), program_like()],
    ) {
        match Document::parse_past_faults("", &bytes) {
            Ok((document, _)) => {
                // Writing each token over itself fails if any two overlap or a span is wrong.
                let words = all_words(&document);
let tokens = words.iter().map(Word::span).chain(document.comments().iter().copied());
                let (mut spans, mut editor) = (tokens.collect::<Vec<_>>(), Editor::new(&document));
spans.sort_by_key(|span| span.start);
for span in spans { editor.replace(span, document.slice(span)); }
prop_assert_eq!(editor.finish(), bytes);
                // The index agrees with a second parse of each block.
                let indexed: Vec<Word> = document.feeds_and_speeds().map(|(_, word)| word).collect();
                prop_assert_eq!(indexed, words.iter().copied().filter(Word::is_feed_or_speed).collect::<Vec<_>>());
                for block in document.blocks() {
                    let content = document.content(block);
                    prop_assert_eq!(document.comments_of(block), content.comments.as_slice());
                    prop_assert_eq!(block.has_words(), !content.words.is_empty());
                }
                for word in words.iter().filter(|word| word.number().is_some()) {
                    let typed: f64 = document.show(word.digits).replace(' ', "").parse().unwrap();
                    prop_assert!((word.number().unwrap().abs() - typed).abs() <= 1e-9 * typed);
                }
            }
            Err(error) => prop_assert!(!error.to_string().is_empty()),
        }
    }
}
