//! The building or the road under the pointer.

use glam::DVec2;
use serde_json::{Value as Json, json};

use super::Job;
use crate::error::Result;
use crate::plane::distance_to_segment;
use crate::scene::{AntialiasingMode, Part};
use crate::world::{Building, BuildingId, Road};
use crate::{Renderer, World};

/// A click this near a road's middle is on it, or within the next if that is more.
const REACH_PX: f64 = 9.0;
const REACH_M: f64 = 6.0;

pub(crate) struct Picked {
    pub name: Option<String>,
    pub class: String,
    /// Which one it is in the data.
    pub identity: String,
    /// The list that highlights it, and its item there.
    pub highlight: (&'static str, Json),
}

pub(super) fn at(
    px: DVec2,
    world: &World,
    renderer: &mut Renderer,
    job: &Job,
) -> Result<Option<Picked>> {
    let mut scene = job.scenes[0].without(&[Part::Labels]);
    scene.antialiasing.mode = AntialiasingMode::None;
    if let Some(index) = renderer.building_at(&scene, job.size_px, px)? {
        return Ok(Some(of_building(&world.city.buildings[index], world)));
    }
    let (camera, relief) = renderer.view(&scene, job.size_px)?;
    let ground = camera.pick(px, relief.as_ref()).filter(|_| scene.shows(Part::Roads));
    let Some((point_m, depth_m)) = ground else { return Ok(None) };
    let scale = if camera.is_perspective() { depth_m / camera.distance_m } else { 1.0 };
    let reach_m = REACH_M.max(REACH_PX * camera.center_m_per_px() * scale);
    let off_m = |road: &Road| {
        let sides =
            road.points.windows(2).map(|ends| distance_to_segment(point_m, [ends[0], ends[1]]));
        // A tunnel is picked only where no road lies over it.
        sides.fold(f64::MAX, f64::min) + if road.buried { reach_m / 2.0 } else { 0.0 }
    };
    let roads = world.network.roads.iter().map(|road| (off_m(road), road));
    let nearest = roads.filter(|it| it.0 < reach_m).min_by(|a, b| a.0.total_cmp(&b.0));
    Ok(nearest.map(|(_, road)| Picked {
        name: road.name.as_deref().map(String::from),
        class: format!("{} road", road.class.name()),
        identity: format!("way {}", road.way_id),
        highlight: ("roads.highlight", json!(road.way_id)),
    }))
}

fn of_building(building: &Building, world: &World) -> Picked {
    let [low_m, high_m] = building.bounds_m;
    let selector = match building.id {
        BuildingId::Way(id) => json!({ "way": id }),
        BuildingId::Relation(id) => json!({ "relation": id }),
        _ => {
            let ring = &building.parts[0].solid.plan.outer;
            let middle_m = ring.iter().sum::<DVec2>() / ring.len() as f64;
            json!({ "at": world.projection.unproject(middle_m).to_array() })
        }
    };
    let kind = if building.is_landmark() { "landmark" } else { "building" };
    Picked {
        name: building.caption.name.as_deref().map(String::from),
        class: building
            .caption
            .class
            .as_ref()
            .map_or(kind.into(), |class| format!("{class} ({kind})")),
        identity: format!("{}, {:.0} m high", building.id, high_m.z - low_m.z),
        highlight: ("buildings.highlight", selector),
    }
}
