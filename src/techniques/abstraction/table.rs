//! A scenario's blend functions, sampled over interest for shaders to look up; see `table.glsl`.

use glam::UVec4;

use crate::scene::{
    Configuration, Detail, FeatureType, Interpolation, MOST_STYLES, Scenario, TreeStyle,
};
use crate::techniques::expressive::Role;

pub(super) const STEPS: usize = 1024;
/// The types that have rows, in their order. The first six are those of `StructureKind`.
const TYPES: usize = FeatureType::Terrain as usize + 1;
/// What is lower than this share of its height fades, unless it is to leave a footprint.
const FADING_HEIGHT: f64 = 0.12;

/// A value for each style, or the pairs of `statures`.
type Entry = [f64; MOST_STYLES];

pub(super) fn interest_of(step: usize) -> f64 {
    step as f64 / (STEPS - 1) as f64
}

/// `trees` has each style's look of trees.
pub(super) fn entries(scenario: &Scenario, trees: &[TreeStyle]) -> Vec<UVec4> {
    puffin::profile_function!();
    let mut entries = Vec::new();
    for &feature in &FeatureType::ALL[..TYPES] {
        let mut add_row = |entry: &dyn Fn(f64) -> Entry| {
            entries.extend((0..STEPS).map(|step| pack(entry(interest_of(step)))));
        };
        add_row(&|interest| {
            let mut entry = if feature.is_tree() {
                tree_statures(scenario, feature, interest, trees)
            } else {
                statures(scenario, feature, interest)
            };
            entry[7] = goes_by_group(scenario, feature).into();
            entry
        });
        for role in [Role::InGroup, Role::StandIn, Role::Alone] {
            for &interpolation in Interpolation::ALL {
                // A tree has one interest. Its first two rows are those of cards and of sprites.
                let belongs = |it: &Configuration, style: usize| match role {
                    _ if feature.is_tree() => {
                        interpolation == Interpolation::Fragment
                            && (role == Role::Alone
                                || (trees[style] == TreeStyle::Drawn) == (role == Role::InGroup))
                    }
                    _ if it.interpolation != interpolation => false,
                    Role::Alone => true,
                    _ => (it.detail == Detail::Blocks) == (role == Role::StandIn),
                };
                add_row(&|interest| {
                    let mut entry = Entry::default();
                    for (it, value) in scenario.blend_values(feature, interest) {
                        if let Some(style) = it.style.filter(|&style| belongs(it, style)) {
                            entry[style] += value;
                        }
                    }
                    entry
                });
            }
        }
    }
    entries
}

/// Whether the shapes of a type change by their group's interest, and not by their own.
pub(super) fn goes_by_group(scenario: &Scenario, feature: FeatureType) -> bool {
    scenario.configurations(feature).iter().any(|it| it.interpolation == Interpolation::Group)
}

/// For each role, the share of its height that an object has, and its opacity.
///
/// Two levels of detail are not blended, which would let the background through both. As in Giegl
/// and Wimmer's "Unpopping", one stays whole until the other is.
pub(super) fn statures(scenario: &Scenario, feature: FeatureType, interest: f64) -> Entry {
    let [full, blocks, footprints] = [Detail::Full, Detail::Blocks, Detail::Footprints]
        .map(|detail| share(scenario, feature, interest, |it, _| it.detail == detail));
    let standing = full + blocks;
    let [own, block] = [full, blocks].map(|it| standing * it / full.max(blocks).max(1e-12));
    let opacity = |share: f64| (share / FADING_HEIGHT).min(1.0);
    let [in_block, alone] = [own, standing].map(|height| opacity(height + footprints));
    [own, in_block, block, opacity(block), standing, alone, 0.0, 0.0]
}

/// For each role, the size of a tree's card and of its sprites; then how ragged those are.
fn tree_statures(
    scenario: &Scenario,
    feature: FeatureType,
    interest: f64,
    trees: &[TreeStyle],
) -> Entry {
    let of = |test: &dyn Fn(&Configuration, TreeStyle) -> bool| {
        share(scenario, feature, interest, |it, style| test(it, trees[style]))
    };
    let shares = [Detail::Full, Detail::Woodland].map(|detail| {
        [true, false].map(|is_card| {
            of(&|it, look| it.detail == detail && (look == TreeStyle::Drawn) == is_card)
        })
    });
    let [[cards, sprites], [wood_cards, wood_sprites]] = shares;
    let (all_cards, all_sprites) = (cards + wood_cards, sprites + wood_sprites);
    let most = shares.as_flattened().iter().fold(1e-12, |most, &it| it.max(most));
    let size = |share: f64, most: f64| (all_cards + all_sprites) * share / most;
    let [a, b, c, d] = [cards, sprites, wood_cards, wood_sprites].map(|it| size(it, most));
    let [e, f] = [all_cards, all_sprites].map(|it| size(it, all_cards.max(all_sprites).max(1e-12)));
    [a, b, c, d, e, f, of(&|_, look| look == TreeStyle::Detailed) / all_sprites.max(1e-12), 0.0]
}

/// The sum of the blend values of those configurations that have a style and pass a test.
pub(super) fn share(
    scenario: &Scenario,
    feature: FeatureType,
    interest: f64,
    test: impl Fn(&Configuration, usize) -> bool,
) -> f64 {
    let values = scenario.blend_values(feature, interest);
    values.filter(|(it, _)| it.style.is_some_and(|style| test(it, style))).map(|it| it.1).sum()
}

/// The least and greatest interest at which any of the types may have the style.
pub(super) fn hull(scenario: &Scenario, types: &[FeatureType], style: usize) -> [f64; 2] {
    let all = types.iter().flat_map(|&feature| scenario.configurations(feature));
    let [low, high] = (all.filter(|it| it.style == Some(style)))
        .fold([2.0_f64, -1.0], |[low, high], it| [low.min(it.range[0]), high.max(it.range[1])]);
    // Interest is rounded to a step, and a tree's to a byte.
    [low - 1.0 / 255.0, high + 1.0 / 255.0]
}

/// In sixteen bits each. What is not zero stays so.
fn pack(entry: Entry) -> UVec4 {
    bytemuck::cast(entry.map(|value| (value * f64::from(u16::MAX) - 1e-6).ceil() as u16))
}
