//! For tests: samples that are cut short and corrupted, the same way in every run.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

/// What means something to one of the parsers, and numbers at the edges of their types.
const TOKENS: [&[u8]; 22] = [
    b"<",
    b">",
    b"/",
    b"\"",
    b"'",
    b"&",
    b"[",
    b"]",
    b"{",
    b"}",
    b",",
    b"=",
    b"\n",
    b"-",
    b".",
    b"0",
    b"e308",
    b"nan",
    b"99999999999999999999",
    b"\0",
    b"\xff\xff\xff\x7f",
    b"\xc3\xa4",
];

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// `sample` with one to three edits.
pub(crate) fn damaged(sample: impl Into<Vec<u8>>) -> impl Strategy<Value = Vec<u8>> {
    let sample = sample.into();
    let edit = (0..8_u8, any::<Index>(), select(&TOKENS[..]), any::<u8>());
    prop::collection::vec(edit, 1..4).prop_map(move |edits| {
        let mut bytes = sample.clone();
        for (kind, place, token, byte) in edits {
            let at = place.index(bytes.len() + 1);
            let span = |length: usize| at..bytes.len().min(at + length);
            let (removed, inserted) = match kind {
                0 => (at..bytes.len(), Vec::new()),
                1 => (span(1), vec![byte]),
                2 => (span(usize::from(byte % 16)), Vec::new()),
                3 => (span(0), bytes[span(usize::from(byte))].to_vec()),
                4 | 5 => (span(token.len()), token.to_vec()),
                _ => (span(0), token.to_vec()),
            };
            bytes.splice(removed, inserted);
        }
        bytes
    })
}
