use std::path::{Path, PathBuf};

use super::AreaKind::*;
use super::region::Region;
use super::*;
use crate::formats::warning::Warnings;
use crate::scene::Scene;
use crate::world::World;
use crate::world::load::Contents;
use crate::world::multipolygon::sample::{Sample, projection, square};

const COAST: &str = "natural=coastline";

fn cover(sample: &Sample) -> (Cover, Vec<&'static str>) {
    let mut warnings = Warnings::default();
    let cover = assemble(&[sample.read()], Vec::new(), None, &projection(), &mut warnings);
    (cover, warnings.as_slice().iter().map(|warning| warning.kind).collect())
}

fn top_kind(cover: &Cover, point: DVec2) -> Option<AreaKind> {
    let top = cover.areas.iter().rfind(|area| Region::new(&area.polygons).contains(point));
    top.map(|area| area.kind)
}

#[track_caller]
fn assert_shows(cover: &Cover, kind: Option<AreaKind>, points: &[[i32; 2]]) {
    for point in points {
        assert_eq!(top_kind(cover, point.map(f64::from).into()), kind, "at {point:?}");
    }
}

/// Streets from 0 to 1000 east and north, with a node every 100 m, where `is_built` says so.
fn town(is_built: impl Fn([i32; 2]) -> bool) -> Sample {
    let mut sample = Sample::default();
    for y in (0..=1000).step_by(100) {
        let row: Vec<_> =
            (0..=1000).step_by(100).map(|x| [x, y]).filter(|&p| is_built(p)).collect();
        sample.way(1000 + i64::from(y), &row, "highway=residential");
    }
    sample
}

#[test]
fn a_wood_has_the_foliage_that_is_tagged() {
    for (tags, foliage) in [
        ("natural=wood leaf_type=needleleaved", Foliage::Coniferous),
        ("landuse=forest wood=deciduous", Foliage::Deciduous),
        ("landuse=forest", Foliage::Mixed),
    ] {
        let mut sample = Sample::default();
        sample.way(1, &[[0, 0], [50, 0], [50, 50], [0, 0]], tags);
        assert_eq!(cover(&sample).0.areas[0].foliage, foliage, "{tags}");
    }
}

#[test]
fn tags_give_the_kind_and_what_is_not_on_the_ground_is_left_out() {
    let cases = [
        ("waterway=riverbank", Some(Water)),
        ("leisure=park natural=water layer=-1", Some(Water)),
        ("landuse=forest", Some(Wood)),
        ("landuse=retail amenity=parking", Some(Square)),
        ("highway=pedestrian area=yes", Some(Square)),
        ("man_made=bridge", Some(Square)),
        ("highway=pedestrian", None),
        ("amenity=parking parking=underground", None),
        ("landuse=reservoir covered=yes", None),
        ("leisure=swimming_pool location=indoor", None),
        ("amenity=school building=yes", None),
    ];
    for (tags, kind) in cases {
        let (cover, _) = cover(Sample::default().way(1, &square([0, 0], 50), tags));
        assert_eq!(
            Vec::from_iter(cover.areas.iter().map(|a| a.kind)),
            Vec::from_iter(kind),
            "{tags}"
        );
    }
}

#[test]
fn a_lake_in_a_park_and_an_island_in_the_lake_both_show() {
    let mut sample = Sample::default();
    sample.way(1, &square([40, 40], 20), "leisure=park");
    sample.way(2, &square([20, 20], 60), "natural=water");
    let (cover, _) = cover(sample.way(3, &square([0, 0], 100), "leisure=park"));
    assert_shows(&cover, Some(Park), &[[10, 10], [50, 50]]);
    assert_shows(&cover, Some(Water), &[[30, 30]]);
}

#[test]
fn waterways_get_a_width_unless_buried_or_mapped_as_areas() {
    let mut sample = Sample::default();
    sample.way(1, &[[0, 0], [100, 0]], "waterway=canal width=20");
    sample.way(2, &[[100, 0], [200, 0]], "waterway=canal tunnel=culvert");
    sample.way(3, &square([300, 0], 100), "natural=water");
    let (cover, _) = cover(sample.way(4, &[[300, 0], [400, 100]], "waterway=river"));
    assert_eq!(cover.areas.len(), 2);
    assert_shows(&cover, Some(Water), &[[50, 9], [50, -9]]);
    assert_shows(&cover, None, &[[50, 11], [150, 0]]);
}

#[test]
fn the_sea_is_right_of_the_coast_and_far_out_and_hides_land_use_but_not_piers() {
    let mut sample = town(|_| true);
    sample.way(1, &[[0, -50], [400, -50], [500, -50]], COAST);
    // Drawn backwards, and outvoted.
    sample.way(2, &[[1000, -50], [500, -50]], COAST).way(3, &square([700, -400], 100), COAST);
    sample.way(4, &square([0, -100], 100), "leisure=park");
    sample.way(5, &square([200, -240], 200), "man_made=pier");
    sample.way(6, &square([210, -200], 20), "landuse=grass");
    sample.way(7, &square([300, -200], 50), "building=yes");
    let (cover, warnings) =
        cover(sample.way(8, &[[600, 0], [600, -600]], "highway=path bridge=yes"));
    assert!(warnings.is_empty(), "{warnings:?}");
    assert_shows(&cover, Some(Sea), &[[50, -70], [500, -3000], [-3000, -70], [4000, -70]]);
    assert_shows(&cover, None, &[[500, 500], [750, -350], [-3000, -30]]);
    assert_shows(&cover, Some(Park), &[[50, -20], [220, -190]]);
    assert_shows(&cover, Some(Square), &[[300, -100]]);
}

#[test]
fn an_island_with_a_gap_in_its_coast_is_surrounded() {
    let mut sample = town(|_| true);
    let coast = [[520, -50], [1050, -200], [1050, 1050], [-50, 1050], [-50, -200], [480, -50]];
    let (cover, warnings) = cover(sample.way(1, &coast, COAST));
    assert_eq!(warnings, ["coast-gap"]);
    assert_shows(&cover, Some(Sea), &[[500, -70], [500, 3000], [-2000, 0]]);
    assert_shows(&cover, None, &[[500, 500]]);
}

#[test]
fn a_strait_ends_with_the_data() {
    let mut sample = town(|[_, y]| y != 500);
    sample.way(1, &[[0, 550], [1000, 550]], COAST).way(2, &[[1000, 450], [0, 450]], COAST);
    let (cover, _) = cover(&sample);
    assert_shows(&cover, Some(Sea), &[[5, 500], [995, 500]]);
    assert_shows(&cover, None, &[[500, 600], [500, 400], [1100, 500]]);
}

#[test]
fn a_coast_drawn_backwards_does_not_flood_the_town() {
    let (cover, warnings) = cover(town(|_| true).way(1, &[[1000, -50], [0, -50]], COAST));
    assert_eq!((cover.areas, warnings), (vec![], vec!["flooding-sea"]));
}

#[test]
fn a_piece_of_coast_that_contradicts_the_rest_is_skipped() {
    let mut sample = town(|_| true);
    sample.way(1, &[[0, -50], [500, -50], [1000, -50]], COAST);
    let (cover, warnings) = cover(sample.way(2, &[[0, 950], [50, 1000]], COAST));
    assert_eq!(warnings, ["stray-coast"]);
    assert_shows(&cover, Some(Sea), &[[500, -100]]);
    assert_shows(&cover, None, &[[500, 500]]);
}

#[test]
fn a_far_shore_without_a_coastline_stays_dry() {
    let mut sample = town(|_| true);
    sample.way(1, &[[0, -50], [1000, -50]], COAST);
    let (cover, warnings) = cover(sample.way(2, &[[400, -600], [500, -600]], "highway=service"));
    assert_eq!(warnings, ["flooding-sea"]);
    assert_shows(&cover, None, &[[400, -600], [450, -610], [500, -600]]);
    assert_shows(&cover, Some(Sea), &[[450, -300]]);
}

#[test]
fn a_lone_hut_in_the_sea_gets_no_island() {
    let mut sample = town(|_| true);
    sample.way(1, &[[0, -50], [1000, -50]], COAST);
    let (cover, warnings) = cover(sample.way(2, &square([400, -600], 10), "building=hut"));
    assert!(warnings.is_empty(), "{warnings:?}");
    assert_shows(&cover, Some(Sea), &[[405, -595]]);
}

#[test]
fn a_cut_river_is_closed_between_its_banks_in_either_direction() {
    for bank in [[[0, 550], [1000, 550]], [[1000, 550], [0, 550]]] {
        let mut sample = town(|[_, y]| y != 500);
        sample.way(1, &bank, "").way(2, &[[0, 450], [1000, 450]], "");
        sample.way(3, &square([100, 480], 40), "");
        let (cover, warnings) = cover(sample.multipolygon(1, &[1, 2, 99], &[3], "natural=water"));
        assert_eq!(warnings, ["cut-area"]);
        assert_shows(&cover, Some(Water), &[[5, 500], [995, 500]]);
        assert_shows(&cover, None, &[[500, 600], [500, 400], [120, 500]]);
    }
}

#[test]
fn cut_water_with_streets_on_both_sides_is_skipped() {
    let mut sample = town(|_| true);
    sample.way(1, &[[0, 550], [1000, 550]], "").multipolygon(1, &[1, 99], &[], "natural=water");
    let (cover, warnings) = cover(&sample);
    assert_eq!((cover.areas, warnings), (vec![], vec!["incomplete-area"]));
}

#[test]
fn a_park_over_the_edge_keeps_its_part_inside() {
    let mut sample = town(|_| true);
    sample.lose([1150, 250]).lose([1150, 450]).way(1, &square([950, 250], 200), "leisure=park");
    let (cover, warnings) = cover(&sample);
    assert_eq!(warnings, ["cut-area"]);
    assert_eq!((shapes::area_m2(&cover.areas[0].polygons) / 100.0).round(), 100.0);
}

#[test]
fn trees_have_their_tagged_size_or_a_varied_one() {
    let mut sample = Sample::default();
    sample.node([0, 0], "natural=tree height=20 diameter_crown=6m leaf_type=needleleaved");
    sample.node([0, 50], "natural=tree height=tall");
    let (Cover { trees, .. }, warnings) =
        cover(sample.way(1, &[[0, 0], [20, 0], [80, 0]], "natural=tree_row"));
    assert_eq!(warnings, ["bad-tree-size"]);
    assert_eq!(
        (trees[0].height_m, trees[0].crown_radius_m, trees[0].is_conifer),
        (20.0, 3.0, true)
    );
    let row = trees[2..].iter().map(|tree| tree.point_m.x.round() as i32);
    assert_eq!(Vec::from_iter(row), Vec::from_iter((8..=80).step_by(8)));
    assert!(
        trees[1..].iter().all(|tree| (7.0..=12.0).contains(&tree.height_m) && !tree.is_conifer)
    );
    assert!(trees.windows(2).all(|pair| pair[0].height_m != pair[1].height_m));
}

#[test]
fn info_measures_the_sea_within_the_bounds_only() {
    let mut sample = town(|_| true);
    sample.way(1, &[[0, -50], [1000, -50]], COAST).way(2, &square([0, 0], 100), "leisure=park");
    sample.node([500, -250], "natural=tree");
    let contents = Contents { documents: vec![sample.read()], ..Contents::default() };
    let summary = contents.world(&Scene::default()).summary();
    assert_eq!((summary.areas.count, summary.trees.count), (2, 1));
    assert!((summary.areas.area_m2 - 210_000.0).abs() < 30.0, "{}", summary.areas.area_m2);
    assert!((summary.areas.sea_m2 - 200_000.0).abs() < 30.0, "{}", summary.areas.sea_m2);
}

#[track_caller]
fn assert_sea(path: PathBuf, wet: &[[f64; 2]], dry: &[[f64; 2]]) {
    let world = World::from_files(&[path]).unwrap();
    let is_sea = |&lon_lat: &[f64; 2]| {
        top_kind(&world.cover, world.projection.project(lon_lat.into())) == Some(Sea)
    };
    wet.iter().for_each(|point| assert!(is_sea(point), "{point:?}"));
    dry.iter().for_each(|point| assert!(!is_sea(point), "{point:?}"));
}

#[test]
fn helsinki_has_its_bay() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("scenes/data/helsinki.osm.pbf");
    assert_sea(path, &[[24.943, 60.178], [24.949, 60.1764]], &[[24.945, 60.17], [24.949, 60.178]]);
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs VEDUTA_CORPUS")]
fn real_coasts_have_the_sea_on_the_right_side() {
    let folder = PathBuf::from(std::env::var_os("VEDUTA_CORPUS").unwrap()).join("osm");
    assert_sea(
        folder.join("new-york-lower-manhattan.osm.pbf"),
        &[[-74.022, 40.712], [-74.02, 40.698], [-74.0, 40.703], [-74.02, 40.73]],
        &[[-74.01, 40.707], [-74.0, 40.73]],
    );
    assert_sea(folder.join("monaco.osm.pbf"), &[[7.426, 43.735], [7.47, 43.72]], &[[7.41, 43.75]]);
    assert_sea(folder.join("malta.osm.pbf"), &[[14.5, 36.0]], &[[14.43, 35.88], [14.25, 36.04]]);
}

#[test]
fn a_coast_alone_is_framed_by_its_bounds() {
    let mut sample = Sample::default();
    sample.way(1, &[[0, 0], [500, 300], [1000, 0]], COAST);
    let contents = Contents { documents: vec![sample.read()], ..Contents::default() };
    let [low, high] = crate::plane::bounds(contents.world(&Scene::default()).bulk_outline());
    assert!((high - low).abs_diff_eq(DVec2::new(1000.0, 300.0), 2.0), "{low} {high}");
}
