//! The network's buffers in the disk cache.

use bytemuck::{bytes_of, cast_slice};
use rayon::prelude::*;

use super::{Index, Packed, build, order, pack};
use crate::cache::{DiskCache, Entry, Key};
use crate::techniques::fixed_point::FixedPoint;
use crate::world::{Network, Road};

/// Raise the number with any change to what [`pack`] gives.
const VERSION: &str = "road network 1";
/// Fewer points than this are packed about as quickly as they are read.
const FEWEST_POINTS: usize = 200_000;
/// How many roads one task hashes.
const BATCH: usize = 2048;

/// What [`pack`] gives, from the cache if the network is large and has been seen before.
pub(crate) fn prepare(network: &Network, cache: &DiskCache) -> Packed {
    puffin::profile_scope!("road trees");
    let roads = &network.roads;
    if !cache.is_on() || network.segment_count() + roads.len() < FEWEST_POINTS {
        return pack(network);
    }
    let key = key(roads);
    let packed = cache.load(key, |entry| read(entry, roads)).unwrap_or_else(|| {
        let (packed, order) = build(roads);
        let arrays = [
            cast_slice(&packed.nodes),
            cast_slice(&packed.segments),
            cast_slice(&packed.links),
            cast_slice(&packed.clusters),
            cast_slice(&order),
            bytes_of(&packed.index.fixed_point.unit_m),
            bytes_of(&packed.index.piece_count),
        ];
        cache.store(key, &arrays);
        packed
    });
    Packed { key: Some(key), ..packed }
}

fn read(entry: &mut Entry, roads: &[Road]) -> Option<Packed> {
    let (nodes, segments) = (entry.array()?, entry.array()?);
    let (links, clusters, order) = (entry.array()?, entry.array()?, entry.array()?);
    let (fixed_point, piece_count) = (FixedPoint { unit_m: entry.value()? }, entry.value()?);
    let index =
        Index { piece_count, ..Index::new(roads, &order::strata(roads), &order, fixed_point) };
    Some(Packed { nodes, segments, links, clusters, index, key: None })
}

/// Names and ids are left out, since they are taken from the network each time.
pub(super) fn key(roads: &[Road]) -> Key {
    puffin::profile_function!();
    // Gathered first, because BLAKE3 is several times quicker on long inputs.
    let hash = |bytes: &mut Vec<u8>, roads: &[Road]| {
        bytes.clear();
        for road in roads {
            bytes.extend([road.class as u8, road.level as u8, road.buried.into()]);
            bytes.extend(road.points.len().to_ne_bytes());
            bytes.extend_from_slice(cast_slice(&road.points));
        }
        *blake3::hash(bytes).as_bytes()
    };
    let hashes: Vec<_> = roads.par_chunks(BATCH).map_init(Vec::new, hash).collect();
    Key::new(VERSION, hashes.as_flattened())
}
