//! The lines and words of OBJ and MTL.

use crate::formats::text::{lenient, number};

/// The formats name no encoding, and only comments and names can depend on it.
pub(super) fn decode(bytes: &[u8]) -> String {
    let text = lenient(bytes);
    if !text.contains("\\\n") {
        return text;
    }
    // The ends of continued lines move behind the statement, so that later lines keep their numbers.
    let (mut joined, mut owed) = (String::new(), 0);
    for line in text.lines() {
        owed += 1;
        match line.strip_suffix('\\').filter(|_| !line.trim_start().starts_with('#')) {
            Some(start) => joined.extend([start, " "]),
            None => joined.extend([line, &"\n".repeat(std::mem::take(&mut owed))]),
        }
    }
    joined
}

/// The number, the keyword and the rest of each line that is not blank or a comment.
pub(super) fn statements(text: &str) -> impl Iterator<Item = (usize, &str, &str)> {
    text.lines().zip(1..).filter_map(|(line, number)| {
        let (keyword, rest) = first_word(line.trim());
        (!keyword.is_empty() && !keyword.starts_with('#')).then_some((number, keyword, rest))
    })
}

pub(super) fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

/// Up to a comment. Names may have a `#` in them, so this is only for numbers.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split_whitespace().take_while(|word| !word.starts_with('#'))
}

pub(super) fn numbers(text: &str) -> Option<Vec<f64>> {
    words(text).map(number).collect()
}
