//! Values as they are typed after `--set` and `--vary`: TOML, with quotes optional.

use super::node::{Node, Value};

/// No option nests this deep; the limit keeps a run of brackets from overflowing the stack.
const MAX_DEPTH: usize = 8;

/// Splits the `A,B,C` of `--vary`. Commas inside brackets, braces or quotes do not split.
///
/// Items are trimmed and keep their quotes. Blank text has no items, and a last comma is ignored.
pub(crate) fn split_values(text: &str) -> Vec<String> {
    let mut items = Vec::new();
    let (mut start, mut depth) = (0, 0_usize);
    let mut quote = None;
    let mut is_escaped = false;
    // A quote opens only where a value starts, so `name:King's Road` is a plain word.
    let mut is_at_value = true;
    for (offset, character) in text.char_indices() {
        if let Some(closing) = quote {
            if character == closing && !is_escaped {
                quote = None;
            }
            is_escaped = closing == '"' && character == '\\' && !is_escaped;
            continue;
        }
        match character {
            '"' | '\'' if is_at_value => quote = Some(character),
            '[' | '{' => depth += 1,
            ']' | '}' => depth = depth.saturating_sub(1),
            ',' if depth == 0 => {
                items.push(text[start..offset].trim().to_owned());
                start = offset + 1;
            }
            _ => {}
        }
        if !character.is_whitespace() {
            is_at_value = matches!(character, ',' | '[' | '{' | '=');
        }
    }
    let last = text[start..].trim();
    if !last.is_empty() {
        items.push(last.to_owned());
    }
    items
}

impl Node {
    pub(super) fn from_argument(text: &str) -> Self {
        parse(text, 0)
    }

    /// The items of a list or of bare `a,b`; any other value is a list of one.
    pub(super) fn items(&self) -> Vec<Node> {
        match &self.value {
            Value::List(items) => items.clone(),
            Value::Bare(text) => {
                let item = |text: &String| Node { line: self.line, ..parse(text, 0) };
                split_values(text).iter().map(item).collect()
            }
            _ => vec![self.clone()],
        }
    }
}

fn parse(text: &str, depth: usize) -> Node {
    let text = text.trim();
    if let Ok(value) = text.parse() {
        return Node::from_toml(&value);
    }
    let is_one_value = depth < MAX_DEPTH && split_values(text).len() == 1;
    let value = is_one_value.then(|| parse_relaxed(text, depth + 1)).flatten();
    Node { line: 0, value: value.unwrap_or_else(|| Value::Bare(text.to_owned())) }
}

/// What is not TOML but has one clear meaning: `[a,b]`, `{color=#f00}`, `.5`, `045`.
fn parse_relaxed(text: &str, depth: usize) -> Option<Value> {
    let between = |open, close| text.strip_prefix(open)?.strip_suffix(close).map(split_values);
    if let Some(items) = between('[', ']') {
        return Some(Value::List(items.iter().map(|item| parse(item, depth)).collect()));
    }
    if let Some(pairs) = between('{', '}') {
        let entry = |pair: &String| {
            let (key, value) = pair.split_once('=')?;
            Some((key.trim().to_owned(), parse(value, depth)))
        };
        return pairs.iter().map(entry).collect::<Option<_>>().map(Value::Table);
    }
    text.parse().map(Value::Integer).or_else(|_| text.parse().map(Value::Float)).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commas_split_only_outside_brackets_braces_and_quotes() {
        let cases: [(&str, &[&str]); 9] = [
            ("a, b ,c", &["a", "b", "c"]),
            ("[1,[2,3]],[]", &["[1,[2,3]]", "[]"]),
            ("{a=1,b='},'},x", &["{a=1,b='},'}", "x"]),
            (r#""a,\",b",c"#, &[r#""a,\",b""#, "c"]),
            (r#"'a\',"b\\",c"#, &[r"'a\'", r#""b\\""#, "c"]),
            ("name:King's Road,name:Töölö's", &["name:King's Road", "name:Töölö's"]),
            ("a,,b,", &["a", "", "b"]),
            ("],a", &["]", "a"]),
            (" ", &[]),
        ];
        for (text, items) in cases {
            assert_eq!(split_values(text), items, "{text}");
        }
    }

    #[test]
    fn a_long_run_of_brackets_does_not_overflow_the_stack() {
        let text = format!("{}x{}", "[".repeat(20_000), "]".repeat(20_000));
        assert!(matches!(Node::from_argument(&text).value, Value::List(_)));
    }
}
