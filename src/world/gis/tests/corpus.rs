//! Real files against their twins in other formats and systems.

use std::collections::HashMap;
use std::path::PathBuf;

use super::*;
use crate::world::Road;

fn corpus(name: &str) -> World {
    let folder = PathBuf::from(std::env::var_os("VEDUTA_CORPUS").unwrap());
    World::from_files(&[folder.join(name)]).unwrap()
}

/// How far the points of `road` in `world` are from those of `twin` in `other`, at most.
fn offset_m(world: &World, road: &Road, other: &World, twin: &Road) -> f64 {
    let moved =
        road.points.iter().map(|&it| other.projection.project(world.projection.unproject(it)));
    moved.zip(&twin.points).map(|(point, twin)| point.distance(*twin)).fold(0.0, f64::max)
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs VEDUTA_CORPUS")]
fn malta_from_the_shapefile_lies_on_malta_from_osm() {
    let shapefile = corpus("roads/malta-geofabrik/gis.osm_roads_free_1.shp");
    let osm = corpus("osm/malta.osm.pbf");
    assert_eq!((shapefile.network.roads.len(), &shapefile.credits), (21_128, &osm.credits));
    let twins: HashMap<_, _> = osm.network.roads.iter().map(|road| (road.way_id, road)).collect();
    let has_twin = |road: &&Road| {
        twins.get(&road.way_id).is_some_and(|twin| {
            (road.class, road.level, road.bridge, &road.name, road.points.len())
                == (twin.class, twin.level, twin.bridge, &twin.name, twin.points.len())
                && offset_m(&shapefile, road, &osm, twin) < 0.02
        })
    };
    let count = shapefile.network.roads.iter().filter(has_twin).count();
    let shared = shapefile.network.roads.iter().filter(|road| twins.contains_key(&road.way_id));
    assert!(count > 20_400 && count * 1000 > shared.count() * 999, "{count}");
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs VEDUTA_CORPUS")]
fn berlin_is_the_same_in_gauss_krueger_and_in_geojson() {
    let wgs84 = corpus("roads/berlin-bbbike/roads.shp");
    let roads = &wgs84.network.roads;
    assert!(
        roads.len() > 250
            && roads.iter().any(|it| it.name.as_ref().is_some_and(|it| it.contains('ß')))
    );
    for (name, limit_m) in
        [("roads/berlin-gauss-krueger/roads.shp", 3.0), ("roads/berlin.geojson", 1e-6)]
    {
        let world = corpus(name);
        assert_eq!((world.network.roads.len(), kinds(&world)), (roads.len(), kinds(&wgs84)));
        for (road, twin) in world.network.roads.iter().zip(roads) {
            assert_eq!(&Road { points: twin.points.clone(), ..road.clone() }, twin);
            assert_eq!(road.points.len(), twin.points.len());
            assert!(offset_m(&world, road, &wgs84, twin) < limit_m, "{name}: way {}", road.way_id);
        }
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs VEDUTA_CORPUS")]
fn recorded_tracks_have_the_length_that_gdal_and_proj_measure() {
    let files: [(_, &[f64]); 2] =
        [("roads/andorra.gpx", &[676.68]), ("roads/graphhopper-test1.gpx", &[9567.55, 9254.60])];
    for (name, lengths_m) in files {
        let world = corpus(name);
        assert_eq!(world.network.roads.len(), lengths_m.len(), "{name}");
        for (road, length_m) in world.network.roads.iter().zip(lengths_m) {
            let measured_m: f64 = road.points.windows(2).map(|it| it[0].distance(it[1])).sum();
            assert!((measured_m - length_m).abs() < 0.02, "{name}: {measured_m}");
        }
    }
}
