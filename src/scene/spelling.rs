//! Messages for a misspelt key or value.

/// The candidate that `word` most likely stands for.
///
/// A dotted key also matches by its end, since a right name in the wrong table is a common slip.
pub(super) fn nearest<'a>(word: &str, candidates: &[&'a str]) -> &'a str {
    // Edit distance is quadratic, and nothing valid is this long.
    let word = word.chars().take(80).collect::<String>().to_lowercase();
    let last = |key: &str| key.rsplit('.').next().unwrap_or_default().to_owned();
    let likeness = |candidate: &str| {
        strsim::normalized_damerau_levenshtein(&word, candidate)
            + strsim::normalized_damerau_levenshtein(&last(&word), &last(candidate))
            + if candidate.starts_with(&word) { 0.5 } else { 0.0 }
    };
    // Reversed, so that the first of equals wins.
    let best = candidates.iter().rev().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    best.copied().unwrap_or_default()
}

/// Names the nearest of a few candidates, and lists them all.
pub(crate) fn unknown(what: &str, word: &str, candidates: &[&str]) -> String {
    let (nearest, all) = (nearest(word, candidates), candidates.join(", "));
    // With hardly a letter in common, the list says more than a guess.
    let is_alike = strsim::normalized_damerau_levenshtein(&word.to_lowercase(), nearest) > 0.25;
    if !is_alike && (word.is_empty() || !nearest.starts_with(word)) {
        return format!("unknown {what} `{word}` (valid: {all})");
    }
    format!("unknown {what} `{word}`; did you mean `{nearest}`? (valid: {all})")
}
