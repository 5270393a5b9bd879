//! The scene's `models.classes`.

use unicode_normalization::UnicodeNormalization;

use crate::formats::model::{Feature, Material, Surface};
use crate::formats::warning::{Flaw, Warnings};
use crate::scene::{ClassRule, ModelClass, RuleKey};

const UNUSED: Flaw =
    Flaw { kind: "unused-class-rule", meaning: "rules in models.classes match nothing" };

/// The `for_` methods give the number of the first rule that matches.
pub(in crate::world::model) struct Rules<'a> {
    rules: &'a [ClassRule],
    is_used: Vec<bool>,
}

impl<'a> Rules<'a> {
    pub fn new(rules: &'a [ClassRule]) -> Self {
        Self { rules, is_used: vec![false; rules.len()] }
    }

    pub fn class(&self, rule: usize) -> ModelClass {
        self.rules[rule].class
    }

    pub fn for_feature(&mut self, feature: &Feature) -> Option<usize> {
        self.first(&[
            (RuleKey::Id, Some(&feature.id)),
            (RuleKey::Id, feature.name.as_deref()),
            (RuleKey::Type, feature.kind.as_deref()),
        ])
    }

    pub fn for_surface(&mut self, surface: &Surface) -> Option<usize> {
        self.first(&[(RuleKey::Type, surface.kind.as_deref())])
    }

    pub fn for_material(&mut self, material: &Material) -> Option<usize> {
        let path = material.image_name.as_deref();
        self.first(&[
            (RuleKey::Material, Some(&material.name)),
            (RuleKey::Texture, path),
            (RuleKey::Texture, path.and_then(|path| path.rsplit(['/', '\\']).next())),
        ])
    }

    pub fn warn_of_unused(&self, warnings: &mut Warnings) {
        let unused = self.rules.iter().zip(&self.is_used).filter(|(_, is_used)| !**is_used);
        unused.for_each(|(rule, _)| warnings.add(UNUSED, rule));
    }

    fn first(&mut self, names: &[(RuleKey, Option<&str>)]) -> Option<usize> {
        let mut first = None;
        for (number, rule) in self.rules.iter().enumerate().rev() {
            let mut own = names.iter().filter(|name| name.0 == rule.key).filter_map(|name| name.1);
            if own.any(|name| matches(&rule.pattern, name)) {
                (first, self.is_used[number]) = (Some(number), true);
            }
        }
        first
    }
}

/// In any letter case, and with accents composed or not.
fn matches(pattern: &str, name: &str) -> bool {
    let [pattern, name] = [pattern, name].map(|it| it.to_lowercase().nfc().collect::<String>());
    let Some((start, rest)) = pattern.split_once('*') else { return pattern == name };
    let (middle, end) = rest.rsplit_once('*').unwrap_or(("", rest));
    let between = name.strip_prefix(start).and_then(|name| name.strip_suffix(end));
    between.is_some_and(|between| {
        middle.split('*').try_fold(between, |left, part| Some(left.split_once(part)?.1)).is_some()
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_star_stands_for_any_text() {
        for (pattern, name, expected) in [
            ("Roof", "roof", true),
            ("roof", "roofs", false),
            ("gr\u{fc}n*", "Gru\u{308}n 2", true),
            ("*", "", true),
            ("a*a", "a", false),
            ("*.jpg", "lawn.JPG", true),
            ("a*b*c*d", "a-b-c-d", true),
            ("a*b*c*d", "a-c-b-d", false),
        ] {
            assert_eq!(super::matches(pattern, name), expected, "{pattern} and {name}");
        }
    }
}
