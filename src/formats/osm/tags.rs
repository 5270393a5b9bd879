//! The tags of an object, and numbers as mappers type them.

use std::sync::Arc;

/// Keys and values, which share their text with the other objects of the file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tags(Box<[(Arc<str>, Arc<str>)]>);

impl Tags {
    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.iter().find(|tag| *tag.0 == *key).map(|tag| &*tag.1)
    }

    /// The value of a key such as `bridge`, unless it is one of the ways to say no.
    pub fn affirmed(&self, key: &str) -> Option<&str> {
        let is_no = |value: &str| {
            ["no", "false", "0", "none", ""].iter().any(|no| value.trim().eq_ignore_ascii_case(no))
        };
        self.get(key).filter(|value| !is_no(value))
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(key, value)| (&**key, &**value))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl FromIterator<(Arc<str>, Arc<str>)> for Tags {
    fn from_iter<I: IntoIterator<Item = (Arc<str>, Arc<str>)>>(tags: I) -> Self {
        Self(tags.into_iter().collect())
    }
}

/// The largest number of a list (`3;5`) or range (`2-4`), if the value holds nothing else.
pub(crate) fn largest_number(value: &str) -> Option<f64> {
    let number = |text: &str| text.trim().parse().ok().filter(|number: &f64| number.is_finite());
    let top_of_range = |text: &str| {
        let mut dashes = text.match_indices('-');
        dashes.find_map(|(at, _)| Some(number(&text[..at])?.max(number(&text[at + 1..])?)))
    };
    // Longer than any value that OpenStreetMap accepts, and slow to search for a range.
    if value.len() > 255 {
        return None;
    }
    let value = value.replace(['−', '–'], "-");
    let items = value.split(';').filter(|item| !item.trim().is_empty());
    let numbers: Option<Vec<f64>> =
        items.map(|item| number(item).or_else(|| top_of_range(item))).collect();
    numbers?.into_iter().reduce(f64::max)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_and_ranges_give_their_largest_number() {
        let cases = [
            ("+1", 1.0),
            (" 3; 5;", 5.0),
            ("2-4", 4.0),
            ("2.5", 2.5),
            ("−2", -2.0),
            ("-3--1", -1.0),
        ];
        for (value, expected) in cases {
            assert_eq!(largest_number(value), Some(expected), "{value}");
        }
        for junk in ["", ";", "-", "high", "1;x", "NaN", "inf", "1,5"] {
            assert_eq!(largest_number(junk), None, "{junk}");
        }
    }
}
