//! A generated country in the disk cache.

use bytemuck::{Pod, Zeroable, bytes_of, cast_slice};
use glam::DVec2;
use rayon::prelude::*;

use super::{Country, cell};
use crate::cache::{DiskCache, Entry, Key};
use crate::road_class::RoadClass;
use crate::world::{AreaKind, Cover, Network, Road, Terrain};

/// Raise the number with any change to what a seed gives.
const VERSION: &str = "generated country 1";
/// A smaller country is made about as quickly as it is read.
const FEWEST_POINTS: u32 = 200_000;
const AREA_KINDS: [AreaKind; 3] = [AreaKind::Wood, AreaKind::Residential, AreaKind::Water];

/// A road or an area's outline. The points of all are in one array.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Line {
    first: u32,
    count: u32,
    kind: u8,
    level: i8,
    bridge: u8,
    buried: u8,
}

pub(super) fn country(points: u32, seed: u64, cache: &DiskCache) -> Country {
    if !cache.is_on() || points < FEWEST_POINTS {
        return Country::generate(points, seed);
    }
    let key = Key::new(VERSION, bytes_of(&[points.into(), seed]));
    cache.load(key, read).unwrap_or_else(|| {
        let country = Country::generate(points, seed);
        write(&country, key, cache);
        country
    })
}

fn write(Country { network, cover, terrain }: &Country, key: Key, cache: &DiskCache) {
    puffin::profile_function!();
    let mut points: Vec<DVec2> = Vec::new();
    let mut line = |own: &[DVec2], kind: u8| {
        points.extend_from_slice(own);
        Line {
            first: (points.len() - own.len()) as u32,
            count: own.len() as u32,
            kind,
            ..Line::zeroed()
        }
    };
    let roads = network.roads.iter().map(|road| Line {
        level: road.level,
        bridge: road.bridge.into(),
        buried: road.buried.into(),
        ..line(&road.points, road.class as u8)
    });
    let roads: Vec<_> = roads.collect();
    let areas: Vec<_> =
        cover.areas.iter().map(|area| line(&area.polygons[0].outer, area.kind as u8)).collect();
    let arrays = [
        cast_slice(&points),
        cast_slice(&roads),
        cast_slice(&areas),
        bytes_of(&terrain.origin_m),
        bytes_of(&terrain.cell_m),
        bytes_of(&terrain.size),
        cast_slice(&terrain.heights_m),
    ];
    cache.store(key, &arrays);
}

fn read(entry: &mut Entry) -> Option<Country> {
    puffin::profile_function!();
    let (points, roads, areas): (Vec<DVec2>, Vec<Line>, Vec<Line>) =
        (entry.array()?, entry.array()?, entry.array()?);
    let points_of =
        |line: &Line| Some(points.get(line.first as usize..)?.get(..line.count as usize)?.to_vec());
    let road = |(at, line): (usize, &Line)| {
        Some(Road {
            way_id: at as i64 + 1,
            class: *RoadClass::ALL.get(usize::from(line.kind))?,
            name: None,
            english_name: None,
            level: line.level,
            bridge: line.bridge != 0,
            buried: line.buried != 0,
            points: points_of(line)?,
        })
    };
    let area = |line: &Line| {
        Some(cell::area(
            AREA_KINDS.into_iter().find(|&kind| kind as u8 == line.kind)?,
            points_of(line)?,
        ))
    };
    Some(Country {
        network: Network { roads: roads.par_iter().enumerate().map(road).collect::<Option<_>>()? },
        cover: Cover { areas: areas.iter().map(area).collect::<Option<_>>()?, trees: Vec::new() },
        terrain: Terrain {
            origin_m: entry.value()?,
            cell_m: entry.value()?,
            size: entry.value()?,
            heights_m: entry.array()?,
        },
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stored_country_comes_back_the_same() {
        let folder = tempfile::tempdir().unwrap();
        let cache = DiskCache::in_folder(folder.path());
        let made = country(FEWEST_POINTS, 2, &cache);
        let key = Key::new(VERSION, bytes_of(&[FEWEST_POINTS.into(), 2u64]));
        assert!(cache.load(key, read) == Some(made));
    }
}
