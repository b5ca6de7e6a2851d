//! Whatever has a budget can be rewritten, and the rewrite verifies, restores and does not compound.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let optimizer = edgelife_fuzz::optimizer(input);
    let rewrite = match optimizer.optimize("fuzz", input) {
        Ok(rewrite) => rewrite,
        // Comments of its own that pass for notes are a sound reason to refuse.
        Err(error) if error.to_string().contains("byte for byte") && has_own_notes(input) => return,
        Err(error) => return assert!(optimizer.budget("fuzz", input).is_err(), "{error}"),
    };
    if rewrite.program != input {
        optimizer.verify(("fuzz", input), ("output", &rewrite.program)).unwrap();
        assert!(optimizer.optimize("output", &rewrite.program).unwrap().program == rewrite.program);
        assert!(edgelife::restore("output", &rewrite.program).unwrap().program == edgelife::restore("fuzz", input).unwrap().program);
    }
});

fn has_own_notes(input: &[u8]) -> bool {
    let text = String::from_utf8_lossy(input).to_ascii_uppercase().replace(' ', "");
    text.contains("(EL=") || text.contains("(EDGELIFE")
}
