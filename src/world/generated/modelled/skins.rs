//! Deals a given number of textures out to the walls and roofs.

use std::collections::HashMap;

use super::walls::Wall;
use crate::error::{Error, Result};
use crate::world::{Building, FaceKind, RoofShape, Solid};

/// A building above this has a tower's windows.
const OFFICE_M: f64 = 45.0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Material {
    Facade,
    Tiles,
    Felt,
    /// Pale, as each roof tints it.
    Metal,
}

impl Material {
    pub fn of_roof(solid: &Solid) -> Self {
        match solid.roof.shape {
            RoofShape::Flat => Self::Felt,
            _ if solid.storey_m.is_none() => Self::Metal,
            _ => Self::Tiles,
        }
    }
}

/// What one texture shows. Those of one building share its colours and its kind of window.
#[derive(Clone, Copy)]
pub(super) struct Motif {
    pub building: usize,
    pub material: Material,
    pub is_office: bool,
}

pub(super) struct Skins {
    pub textures: Vec<Motif>,
    /// By building, part and face.
    own: HashMap<(usize, usize, u32), u32>,
    first_of_building: HashMap<(usize, Material), u32>,
    by_material: HashMap<Material, Vec<u32>>,
}

impl Skins {
    /// Every building gets a facade, then a roof, and then one for each further wall or slope.
    pub fn deal(buildings: &[Building], walls: &[Vec<Wall>], count: usize) -> Result<Self> {
        let mut claims = Vec::new();
        for (number, (building, walls)) in buildings.iter().zip(walls).enumerate() {
            let facades = walls.iter().filter(|wall| wall.is_seen() && wall.windows.is_some());
            let facades = facades.map(|wall| (wall.part, wall.face, Material::Facade));
            let roofs = building.parts.iter().enumerate().flat_map(|(place, part)| {
                let faces =
                    part.mesh.faces.iter().zip(0..).filter(|it| it.0.kind == FaceKind::Roof);
                faces.map(move |(_, face)| (place, face, Material::of_roof(&part.solid)))
            });
            let turns = facades.zip((0..).step_by(2)).chain(roofs.zip((1..).step_by(2)));
            claims.extend(turns.map(|(surface, turn)| (turn, number, surface)));
        }
        if claims.len() < count {
            return Err(Error::usage(format!(
                "textures={count}: this city has only {} walls and slopes to show them",
                claims.len()
            )));
        }
        claims.sort_by_key(|&(turn, ..)| turn);
        let mut skins = Self {
            textures: Vec::with_capacity(count),
            own: HashMap::new(),
            first_of_building: HashMap::new(),
            by_material: HashMap::new(),
        };
        for (&(_, building, (part, face, material)), texture) in claims[..count].iter().zip(0..) {
            let is_office = buildings[building].bounds_m[1].z > OFFICE_M
                && buildings[building].parts[0].solid.roof.shape == RoofShape::Flat;
            skins.textures.push(Motif { building, material, is_office });
            skins.own.insert((building, part, face), texture);
            skins.first_of_building.entry((building, material)).or_insert(texture);
            skins.by_material.entry(material).or_default().push(texture);
        }
        Ok(skins)
    }

    /// The face's own, else its building's, else another building's. `None` if the textures were
    /// too few to include the material.
    pub fn texture(&self, building: usize, part: usize, face: u32, of: Material) -> Option<u32> {
        let own = self.own.get(&(building, part, face));
        let borrowed = || self.by_material.get(&of).map(|all| &all[building % all.len()]);
        own.filter(|&&texture| self.textures[texture as usize].material == of)
            .or_else(|| self.first_of_building.get(&(building, of)))
            .or_else(borrowed)
            .copied()
    }
}
