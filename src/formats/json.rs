//! What the formats that are written in JSON share.

use serde_json::Value;

use super::warning::excerpt;

/// Without the record separators of RFC 8142, and with `null` for Python's `NaN` and `Infinity`.
pub(super) fn as_plain_json(text: String) -> String {
    const NOT_NUMBERS: [&str; 3] = ["NaN", "-Infinity", "Infinity"];
    if !text.contains('\u{1e}') && !NOT_NUMBERS.iter().any(|word| text.contains(word)) {
        return text;
    }
    let mut plain = String::with_capacity(text.len());
    let mut is_quoted = false;
    for piece in text.split_inclusive('"') {
        if is_quoted {
            plain += piece;
            let backslashes = piece.bytes().rev().skip(1).take_while(|&byte| byte == b'\\');
            is_quoted = backslashes.count() % 2 == 1;
        } else {
            let piece = piece.replace('\u{1e}', " ");
            plain += &NOT_NUMBERS.iter().fold(piece, |piece, word| piece.replace(word, "null"));
            is_quoted = true;
        }
    }
    plain
}

pub(super) fn malformed(cause: &serde_json::Error) -> String {
    if cause.is_eof() {
        return "the file ends in the middle of its JSON; it may be an unfinished download".into();
    }
    format!("not valid JSON at column {}: {}", cause.column(), unplaced(cause))
}

pub(super) fn unplaced(cause: &serde_json::Error) -> String {
    let message = cause.to_string();
    excerpt(message.rsplit_once(" at line ").map_or(&message, |(start, _)| start))
}

pub(super) fn scalar(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.trim().to_owned()).filter(|text| !text.is_empty()),
        Value::Number(number) if number.is_f64() => number.as_f64().map(|it| it.to_string()),
        Value::Number(_) | Value::Bool(_) => Some(value.to_string()),
        // OSMnx lists the values of the ways that it has joined.
        Value::Array(items) => {
            let items: Vec<_> = items.iter().filter_map(scalar).collect();
            (!items.is_empty()).then(|| items.join(";"))
        }
        Value::Null | Value::Object(_) => None,
    }
}
