//! A transition configuration (section 3.1), and its blend function (section 3.2.1).

use glam::Vec2;

use super::FeatureType;
use crate::easing::ease;
use crate::scene::node::{Node, Parsed, Value};
use crate::scene::option::{Context, OptionValue, choices};

const KEYS: [&str; 7] =
    ["style", "range", "fade_in", "fade_out", "blend", "interpolation", "detail"];
/// Less than anyone writes, and more than rounding makes.
const SLACK: f64 = 1e-6;

choices! {
    /// The shape of a fade.
    pub(crate) enum Blend {
        Smooth = "smooth",
        Linear = "linear",
        Hard = "hard",
    }
}

choices! {
    /// Where interest is measured.
    pub(crate) enum Interpolation {
        Fragment = "fragment",
        Object = "object",
        Group = "group",
    }
}

choices! {
    /// A level of detail.
    pub(crate) enum Detail {
        Full = "full",
        Blocks = "blocks",
        Footprints = "footprints",
        Woodland = "woodland",
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Configuration {
    /// An index among the scenario's styles. Without one, nothing is drawn.
    pub style: Option<usize>,
    pub detail: Detail,
    pub interpolation: Interpolation,
    pub range: [f64; 2],
    /// How far into the range from each end the fades reach.
    fades: [f64; 2],
    blend: Blend,
}

impl Configuration {
    /// From 0 to 1, before it is normalised.
    pub fn validity(&self, interest: f64) -> f64 {
        let [low, high] = self.range;
        let fade = |inside: f64, width: f64| {
            let share = if width > 0.0 { (inside / width).min(1.0) } else { 1.0 };
            if self.blend == Blend::Smooth { ease(share) } else { share }
        };
        // Where two ranges meet, the upper one holds.
        if interest < low || (interest >= high && high < 1.0) {
            0.0
        } else {
            fade(interest - low, self.fades[0]) * fade(high - interest, self.fades[1])
        }
    }

    pub(super) fn read(
        node: &Node,
        feature: FeatureType,
        style_of: &mut dyn FnMut(&Node) -> Parsed<Option<usize>>,
    ) -> Parsed<Self> {
        let Value::Table(entries) = &node.value else { return Err(node.expected("a table")) };
        Node::check_keys(entries, &KEYS)?;
        let table = Table { node, entries };
        let style = table.find("style").ok_or_else(|| node.fault("this table needs a `style`"))?;
        let range = table.get::<Vec2>("range")?.unwrap_or(Vec2::Y);
        let detail = table.get("detail")?.unwrap_or(Detail::Full);
        let usual = match detail {
            Detail::Blocks | Detail::Woodland => Interpolation::Group,
            _ if feature.is_tree() => Interpolation::Object,
            _ => Interpolation::Fragment,
        };
        let configuration = Self {
            style: style_of(style)?,
            detail,
            interpolation: table.get("interpolation")?.unwrap_or(usual),
            // Through their shortest decimal forms, so that 0.3 is the 0.3 of `saliency.value`.
            range: range.to_array().map(|end| end.to_json().as_f64().unwrap_or_default()),
            fades: [table.get("fade_in")?, table.get("fade_out")?].map(Option::unwrap_or_default),
            blend: table.get("blend")?.unwrap_or(Blend::Smooth),
        };
        match configuration.mistake(feature) {
            Some((key, cause)) => Err(table.find(key).unwrap_or(table.node).fault(cause)),
            None => Ok(configuration),
        }
    }

    /// The key at fault, and the cause.
    fn mistake(&self, feature: FeatureType) -> Option<(&'static str, String)> {
        let (Self { range: [low, high], fades, interpolation, detail, .. }, name) =
            (*self, feature.name());
        let suits_detail = match detail {
            Detail::Full => true,
            Detail::Blocks => feature == FeatureType::Building,
            Detail::Woodland => feature == FeatureType::Tree,
            Detail::Footprints => !feature.is_tree() && !feature.is_ground(),
        };
        let suits_interpolation = match interpolation {
            Interpolation::Group => !feature.is_ground(),
            _ if matches!(detail, Detail::Blocks | Detail::Woodland) => false,
            Interpolation::Object => !feature.is_ground(),
            Interpolation::Fragment => !feature.is_tree(),
        };
        Some(if low >= high {
            ("range", format!("the range must rise, but goes from {low} to {high}"))
        } else if fades[0] + fades[1] > high - low + SLACK {
            ("range", format!("the fades are longer than the range from {low} to {high}"))
        } else if self.blend == Blend::Hard && fades != [0.0; 2] {
            ("blend", "a hard blend has no `fade_in` or `fade_out`".into())
        } else if !suits_detail || (self.style.is_none() && detail != Detail::Full) {
            let owner = if suits_detail { "the style `none`".into() } else { format!("`{name}`") };
            ("detail", format!("{owner} has no level of detail `{}`", detail.name()))
        } else if !suits_interpolation {
            let what = if detail == Detail::Full { name } else { detail.name() };
            (
                "interpolation",
                format!("`{what}` cannot be interpolated by {}", interpolation.name()),
            )
        } else {
            return None;
        })
    }

    /// As a type takes it from one above.
    pub(super) fn inherited_by(&self, feature: FeatureType) -> Self {
        let is_solid = !feature.is_tree() && !feature.is_ground();
        let detail = match self.detail {
            Detail::Footprints if is_solid && feature != FeatureType::Landmark => self.detail,
            Detail::Woodland => self.detail,
            _ => Detail::Full,
        };
        let interpolation = match self.interpolation {
            _ if feature.is_ground() => Interpolation::Fragment,
            Interpolation::Fragment if feature.is_tree() => Interpolation::Object,
            own => own,
        };
        Self { detail, interpolation, ..*self }
    }
}

/// The first interests at which none is valid, and the index of a configuration that borders them.
pub(super) fn first_gap(all: &[Configuration]) -> Option<([f64; 2], usize)> {
    // Validity falls to 0 only at the end of a range.
    let mut ends: Vec<_> = all.iter().flat_map(|it| it.range).chain([0.0, 1.0]).collect();
    ends.sort_by(f64::total_cmp);
    let from = ends.into_iter().find(|&end| all.iter().all(|it| it.validity(end) == 0.0))?;
    let starts = all.iter().map(|it| it.range[0]).filter(|&start| start >= from);
    let to = starts.fold(1.0, f64::min);
    let beside = (all.iter().position(|it| it.range[0] == to))
        .or_else(|| all.iter().position(|it| it.range[1] == from));
    Some(([from, to], beside.unwrap_or(0)))
}

struct Table<'a> {
    node: &'a Node,
    entries: &'a [(String, Node)],
}

impl Table<'_> {
    fn find(&self, name: &str) -> Option<&Node> {
        self.entries.iter().find(|(key, _)| key == name).map(|(_, node)| node)
    }

    fn get<T: OptionValue>(&self, name: &str) -> Parsed<Option<T>> {
        let context = Context { folder: None, range: Some(0.0..=1.0) };
        let read = |node| T::read(node, &context).map_err(|fault| fault.under(name));
        self.find(name).map(read).transpose()
    }
}
