//! Divides models into objects and tells what each is: by the scene's rules, else by the file's
//! types, else by names, else by colour and shape.

mod looks;
mod rules;
mod types;
mod words;

use std::sync::Arc;

use image::RgbaImage;

pub(super) use self::rules::Rules;
use super::pieces;
use super::placement::{Placement, Scale};
use super::shard::Shard;
use crate::formats::model::{Feature, Model};
use crate::formats::warning::{Flaw, Warnings};
use crate::scene::ModelClass as Class;

const OUT_OF_REACH: Flaw = Flaw {
    kind: "bad-model-point",
    meaning: "surfaces with a point that is nowhere on Earth were skipped",
};

pub(super) struct Object<'a> {
    /// The one that it is, or that its widest piece is from.
    pub feature: &'a Feature,
    pub class: Class,
    /// Whether the file says what it is, and where it ends.
    pub is_typed: bool,
    pub shards: Vec<Shard>,
}

/// What is known before the shape is looked at.
#[derive(Clone, Copy, PartialEq)]
enum Clue {
    Stated(Class),
    Named(Class),
    None,
}

impl Clue {
    fn class(self) -> Option<Class> {
        match self {
            Self::Stated(class) | Self::Named(class) => Some(class),
            Self::None => None,
        }
    }
}

/// Connected shards of a feature without a type.
struct Piece<'a> {
    feature: &'a Feature,
    clue: Clue,
    shards: Vec<Shard>,
}

pub(super) fn is_ground(class: Class) -> bool {
    use Class::*;
    matches!(
        class,
        Terrain | Grass | MixedWood | DeciduousWood | ConiferousWood | Water | Paving | Street
    )
}

pub(super) fn is_tree(class: Class) -> bool {
    matches!(class, Class::DeciduousTree | Class::ConiferousTree)
}

/// Adds the models' images to `images`, which the shards' paints then refer to.
pub(super) fn objects<'a>(
    models: &[&'a Model],
    placement: &Placement,
    rules: &mut Rules,
    images: &mut Vec<Arc<RgbaImage>>,
    warnings: &mut Warnings,
) -> Vec<Object<'a>> {
    puffin::profile_function!();
    let (mut objects, mut loose, scale) = (Vec::new(), Vec::new(), placement.scale);
    for model in models {
        let first_image = images.len() as u32;
        images.extend(model.images.iter().cloned());
        let by_material: Vec<_> = model
            .materials
            .iter()
            .map(|it| (rules.for_material(it), words::of_material(it)))
            .collect();
        for feature in &model.features {
            let (own_rule, typed) = (rules.for_feature(feature), types::of_feature(feature));
            let own_name = words::of_feature(feature);
            let mut groups: Vec<(Clue, Vec<Shard>)> = Vec::new();
            for surface in &feature.surfaces {
                let number = surface.material.map_or(usize::MAX, |number| number as usize);
                let (rule, name) = by_material.get(number).copied().unwrap_or_default();
                let rule = [own_rule, rule, rules.for_surface(surface)].into_iter().flatten().min();
                let typed = typed.map(|class| types::of_surface(surface, class));
                // A lawn on a roof is part of its building.
                let name = own_name.filter(|&it| it == Class::Building).or(name).or(own_name);
                let clue = match rule.map(|rule| rules.class(rule)).or(typed) {
                    Some(class) => Clue::Stated(class),
                    None => name.map_or(Clue::None, Clue::Named),
                };
                let material = model.materials.get(number);
                let Some(shards) = Shard::all_of(surface, material, first_image, placement) else {
                    warnings.add(OUT_OF_REACH, &feature.id);
                    continue;
                };
                match groups.iter_mut().find(|group| group.0 == clue) {
                    Some(group) => group.1.extend(shards),
                    None if shards.is_empty() => {}
                    None => groups.push((clue, shards)),
                }
            }
            for (clue, shards) in groups {
                match clue {
                    Clue::Stated(class) if typed.is_some() || class == Class::Hidden => {
                        objects.push(Object { feature, class, is_typed: true, shards });
                    }
                    _ => {
                        let pieces = pieces::connected(shards, scale.grain_m).into_iter();
                        loose.extend(pieces.map(|shards| Piece { feature, clue, shards }));
                    }
                }
            }
        }
    }
    objects.extend(gathered(loose, scale, images));
    objects
}

/// Takes out the pieces that are ground, and joins the others into objects.
fn gathered<'a>(loose: Vec<Piece<'a>>, scale: Scale, images: &[Arc<RgbaImage>]) -> Vec<Object<'a>> {
    let (mut objects, mut standing) = (Vec::new(), Vec::new());
    let floors = looks::Floors::of(loose.iter().map(|piece| &piece.shards[..]), scale, images);
    for (number, Piece { feature, clue, shards }) in loose.into_iter().enumerate() {
        let object = |class, shards| Object { feature, class, is_typed: false, shards };
        match clue {
            Clue::Stated(class) if is_ground(class) => objects.push(object(class, shards)),
            Clue::Named(class) if is_ground(class) && looks::lies(&shards) => {
                objects.push(object(class, shards));
            }
            Clue::None if floors.is_ground(number) => {
                let parts = looks::ground_by_color(shards, images);
                objects.extend(parts.into_iter().map(|(class, shards)| object(class, shards)));
            }
            Clue::Named(class) if is_ground(class) => {
                standing.push(Piece { feature, clue: Clue::None, shards });
            }
            _ => standing.push(Piece { feature, clue, shards }),
        }
    }

    let suits = |host: usize, guest: usize| match [host, guest].map(|at| standing[at].clue) {
        [host, guest] if host == guest => true,
        [_, Clue::Stated(_)] => false,
        [_, Clue::None] => true,
        clues => {
            let [host, guest] = clues.map(|clue| clue.class().is_some_and(is_tree));
            host == guest
        }
    };
    let shapes: Vec<_> = standing.iter().map(|piece| &piece.shards[..]).collect();
    let hosts = pieces::hosts(&shapes, scale, suits);
    for (guest, host) in hosts.into_iter().enumerate().filter(|(guest, host)| guest != host) {
        let shards = std::mem::take(&mut standing[guest].shards);
        standing[host].shards.extend(shards);
        if let (Clue::None, clue @ Clue::Named(Class::Building)) =
            (standing[host].clue, standing[guest].clue)
        {
            standing[host].clue = clue;
        }
    }
    for Piece { feature, clue, shards } in standing.into_iter().filter(|it| !it.shards.is_empty()) {
        let class = match clue {
            Clue::Named(Class::DeciduousTree) => looks::tree_by_shape(&shards),
            _ => clue.class().unwrap_or_else(|| looks::of_standing(&shards, scale, images)),
        };
        objects.push(Object { feature, class, is_typed: false, shards });
    }
    objects
}
