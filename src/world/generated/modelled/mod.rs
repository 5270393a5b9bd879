//! Dresses a generated city as a textured city model, with as many triangles and textures as asked.

mod details;
mod images;
mod painting;
mod skins;
#[cfg(test)]
mod tests;
mod walls;

use rayon::prelude::*;

use self::details::Detail;
use self::skins::Skins;
use self::walls::Wall;
use crate::error::Result;
use crate::scene::CityRecipe;
use crate::world::{Building, City, EdgeClass, FaceKind, Mesh, Part};

/// A facade under 2.2 m has no room for a window in any style.
const WINDOWLESS_M: f32 = 2.0;

/// The blocks are already made, so they stay those of the plain city.
pub(in crate::world) fn dress(city: &mut City, recipe: &CityRecipe) -> Result<()> {
    let &CityRecipe { seed, faces, textures, .. } = recipe;
    if faces.is_none() && textures.is_none() {
        return Ok(());
    }
    puffin::profile_function!();
    let walls = walls::survey(&city.buildings);
    let details = match faces {
        Some(faces) => details::choose(&city.buildings, &walls, faces as usize, seed)?,
        None => vec![Vec::new(); walls.len()],
    };
    let skins = textures.map(|count| Skins::deal(&city.buildings, &walls, count as usize));
    let skins = skins.transpose()?;
    if let Some(skins) = &skins {
        city.textures = images::all(&skins.textures, seed);
    }
    city.buildings.par_iter_mut().enumerate().for_each(|(number, building)| {
        build(building, number, &walls[number], &details[number], skins.as_ref());
    });
    Ok(())
}

fn build(
    building: &mut Building,
    number: usize,
    walls: &[Wall],
    details: &[Detail],
    skins: Option<&Skins>,
) {
    if let Some(skins) = skins {
        for (place, part) in building.parts.iter_mut().enumerate() {
            let walls: Vec<_> = walls.iter().filter(|wall| wall.part == place).collect();
            painting::part(part, &walls, |face, material| {
                skins.texture(number, place, face, material)
            });
        }
    }
    let [low_m, high_m] = &mut building.bounds_m;
    for detail in details {
        let (wall, mut mesh) = (&walls[detail.wall], Mesh::of(&detail.solid()));
        let part = &mut building.parts[wall.part];
        if let Some(skins) = skins {
            let texture = |material| skins.texture(number, wall.part, wall.face, material);
            painting::detail(&mut mesh, detail, wall, texture);
        }
        for vertex in &mesh.vertices {
            let point_m = vertex.point_m.extend((vertex.wall_m + vertex.roof_m).into());
            (*low_m, *high_m) = (low_m.min(point_m), high_m.max(point_m));
        }
        attach(mesh, wall, part);
    }
}

/// Makes a detail scale with the walls and the roof that it is on, and keeps it from being drawn
/// as a building of its own, with windows and a line on the ground.
fn attach(mut mesh: Mesh, wall: &Wall, part: &mut Part) {
    for vertex in &mut mesh.vertices {
        let height_m = vertex.wall_m + vertex.roof_m;
        vertex.wall_m = height_m.min(wall.eaves_m as f32);
        vertex.roof_m = height_m - vertex.wall_m;
    }
    for face in &mut mesh.faces {
        match &mut face.kind {
            FaceKind::Wall { facade_m, .. } => *facade_m = facade_m.min(WINDOWLESS_M),
            // An underside is left out where its part stands on the ground.
            kind => *kind = FaceKind::Roof,
        }
    }
    for edge in mesh.edges.iter_mut().filter(|edge| edge.class == EdgeClass::Outline) {
        edge.class = EdgeClass::Eave;
    }
    part.mesh.append(mesh);
}
