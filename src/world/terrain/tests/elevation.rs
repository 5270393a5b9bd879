use glam::DVec2;

use super::*;

fn elevated(data: Option<[[f64; 2]; 2]>, elevation: Vec<Raster<f32>>) -> World {
    world_of(data, &Rasters { elevation, imagery: Vec::new() }).unwrap()
}

fn alone(raster: Raster<f32>) -> World {
    elevated(None, vec![raster])
}

fn hills_m(x: f64, y: f64) -> f64 {
    500.0 + 100.0 * (x / 7.0).sin() + 60.0 * (y / 9.0).cos()
}

fn hills(x: u32, y: u32) -> f32 {
    hills_m(x.into(), y.into()) as f32
}

/// The largest difference from the hills, as they lie on `raster`.
fn worst_error_m(world: &World, raster: &Raster<f32>) -> f64 {
    let error_m = |(lon_lat, height_m): (DVec2, f64)| {
        let pixel = raster.placement.pixel(lon_lat).unwrap();
        (height_m - hills_m(pixel.x, pixel.y)).abs()
    };
    samples(world).map(error_m).fold(0.0, f64::max)
}

#[test]
fn a_turned_grid_is_right_up_to_the_terrains_edge() {
    let source = raster(32632, [700e3, 6000e3], 50.0, [80, 60], hills);
    let world = alone(source.clone());
    assert!(worst_error_m(&world, &source) < 0.6, "{}", worst_error_m(&world, &source));
    let Terrain { cell_m, size, .. } = terrain(&world);
    assert!((cell_m - 25.0).abs() < 0.2 && size.x > 145 && size.y > 105, "{cell_m} {size}");
    assert_eq!(world.bulk_outline().len(), 4);
    assert_eq!(warnings(&world), [""; 0]);
}

#[test]
fn tiles_give_what_one_file_does_also_across_180_degrees() {
    let whole = alone(raster(4326, [179.97, -17.0], 0.001, [61, 40], hills));
    let west = raster(4326, [179.97, -17.0], 0.001, [31, 40], hills);
    for overlap in [0, 1] {
        let first = [-179.999 - f64::from(overlap) * 0.001, -17.0];
        let east =
            raster(4326, first, 0.001, [30 + overlap, 40], |x, y| hills(x + 31 - overlap, y));
        let tiled = elevated(None, vec![east, west.clone()]);
        assert_eq!(terrain(&tiled).size, terrain(&whole).size);
        assert!(samples(&tiled).zip(samples(&whole)).all(|(a, b)| (a.1 - b.1).abs() < 1e-2));
        let [west, _, east, _] = tiled.summary().bounds.unwrap();
        assert!((west - 179.9695).abs() + (east + 179.9695).abs() < 1e-9, "{west} {east}");
    }
}

#[test]
fn voids_are_filled_along_the_slopes_and_counted() {
    let is_void =
        |x: u32, y: u32| (25..37).contains(&x) && (20..30).contains(&y) || (x, y) == (9, 9);
    let holed = |x, y| if is_void(x, y) { f32::NAN } else { hills(x, y) };
    let source = raster(4326, [10.0, 1.0], 0.001, [60, 50], holed);
    let world = alone(source.clone());
    // The void holds a valley floor, which a membrane would miss by 25 m.
    assert!(worst_error_m(&world, &source) < 8.0, "{}", worst_error_m(&world, &source));
    let summary = world.summary().terrain.unwrap();
    let most_m = source.samples.iter().copied().fold(0.0, f32::max);
    assert_eq!((summary.survey.voids_filled, summary.survey.max_m), (121, most_m));
}

#[test]
fn a_cliff_does_not_ring() {
    let cliff = |x, y| if x + y / 3 < 20 { 0.0 } else { 300.0 };
    let world = alone(raster(32632, [600e3, 5000e3], 10.0, [40, 40], cliff));
    assert!(samples(&world).all(|(_, height_m)| (-1e-3..300.001).contains(&height_m)));
}

#[test]
fn the_finer_raster_wins_and_the_coarser_fills_its_voids() {
    let coarse = raster(4326, [8.98, 0.04], 0.001, [60, 40], |_, _| 100.0);
    let holed = |x, y| if x < 20 && (30..70).contains(&y) { f32::NAN } else { 110.0 };
    let fine = raster(32632, [500e3, 3000.0], 20.0, [100, 100], holed);
    let world = elevated(None, vec![coarse, fine]);
    for (lon, expected_m) in [(8.99, 100.0), (9.002, 100.0), (9.01, 110.0), (9.03, 100.0)] {
        assert!((height_m(&world, [lon, 0.018]) - expected_m).abs() < 0.01, "at {lon}");
    }
    let terrain = terrain(&world);
    let rows = terrain.heights_m.chunks(terrain.size.x as usize);
    assert!(rows.flat_map(|row| row.windows(2)).all(|pair| (pair[0] - pair[1]).abs() < 2.5));
}

#[test]
fn a_large_grid_is_averaged_down_or_cut_to_the_data() {
    // Stripes as fine as the grid, on an even slope.
    let stripes = |x: u32, _| (x % 2) as f32 * 100.0 + x as f32 / 8.0;
    let source = raster(4326, [0.0, 0.0002], 1e-5, [9500, 40], stripes);
    let world = alone(source.clone());
    assert_eq!((terrain(&world).size.x, warnings(&world)), (4096, vec!["raster-reduced"]));
    for (at, height_m) in samples(&world).filter(|(at, _)| (0.001..0.094).contains(&at.x)) {
        assert!((height_m - 50.0 - at.x * 1e5 / 8.0).abs() < 6.0, "{height_m} at {at}");
    }

    let world = elevated(Some([[0.05, 0.0], [0.051, 0.0001]]), vec![source]);
    assert!(terrain(&world).cell_m < 1.0 && warnings(&world).is_empty());
    let survey = world.summary().terrain.unwrap().survey;
    assert!(survey.min_m > 450.0 && survey.max_m < 900.0, "{survey:?}");
}

#[test]
fn the_terrain_grows_to_hold_the_data() {
    let source = raster(4326, [10.0, 50.0], 0.001, [50, 50], hills);
    let world = elevated(Some([[10.02, 49.97], [10.09, 49.99]]), vec![source]);
    assert_eq!(warnings(&world), ["terrain-extended"]);
    let [min, max] = terrain(&world).corners_m();
    assert!(world.bulk_outline().iter().all(|it| it.cmpgt(min).all() && it.cmplt(max).all()));
    let terrain = terrain(&world);
    let rows = terrain.heights_m.chunks(terrain.size.x as usize);
    assert!(rows.flat_map(|row| row.windows(2)).all(|pair| (pair[0] - pair[1]).abs() < 12.0));
}

#[test]
fn tiles_in_an_l_are_all_kept() {
    let tile = |lon, lat| raster(4326, [lon, lat], 0.001, [21, 21], hills);
    let world = elevated(None, vec![tile(0.0, 0.0), tile(0.02, 0.0), tile(0.0, 0.02)]);
    assert!(terrain(&world).size.min_element() > 78);
    assert_eq!(warnings(&world), ["terrain-extended"]);
    assert_eq!(world.summary().terrain.unwrap().survey.voids_filled, 0);
}

#[test]
fn a_world_wide_grid_is_cut_to_the_data_also_at_its_own_edge() {
    let global = raster(4326, [-179.5, 89.5], 1.0, [360, 180], |_, y| y as f32);
    let world = elevated(Some([[179.0, -17.0], [181.0, -16.0]]), vec![global]);
    for lon in [179.2, 180.0, -179.2] {
        assert!((height_m(&world, [lon, -16.5]) - 106.0).abs() < 0.05, "at {lon}");
    }
}

#[test]
fn elevation_of_another_place_is_refused_or_left_out() {
    let data = Some([[10.01, 49.99], [10.02, 49.995]]);
    let tile = |first| raster(4326, first, 0.001, [41, 41], hills);
    let elsewhere = Rasters { elevation: vec![tile([-170.0, -50.0])], imagery: Vec::new() };
    assert_eq!(
        world_of(data, &elsewhere).unwrap_err().to_string(),
        "a.tif: it does not overlap the other data: it lies around longitude -169.980, latitude \
         -50.020, and they lie around longitude 10.015, latitude 49.993"
    );
    let world = elevated(data, vec![tile([11.0, 50.0]), tile([10.0, 50.0])]);
    assert_eq!(warnings(&world), ["raster-aside"]);

    let voids = raster(4326, [10.0, 50.0], 0.001, [41, 41], |_, _| f32::NAN);
    let error = world_of(data, &Rasters { elevation: vec![voids], imagery: Vec::new() });
    assert!(error.unwrap_err().to_string().contains("only voids"));
}

#[test]
fn the_smallest_grids_load() {
    for size in [[1, 1], [2, 1], [1, 5], [2, 2], [3, 3]] {
        let world = alone(raster(4326, [10.0, 50.0], 0.001, size, |x, y| (x + y) as f32));
        let survey = world.summary().terrain.unwrap().survey;
        assert_eq!([survey.min_m, survey.max_m], [0.0, (size[0] + size[1] - 2) as f32]);
        assert!(terrain(&world).size.min_element() >= 2);
    }
}

#[test]
fn tiles_are_one_grid_only_if_they_are_near() {
    let tile = |east_m: f64| raster(32632, [500e3 + east_m, 6000e3], 10.0, [20, 20], hills);
    let (tiles, projection) =
        ([0.0, 200.0, 90e3].map(tile), Projection::centered_on(DVec2::new(9.0, 54.0)));
    let mosaics = crate::world::terrain::mosaic::Mosaic::all(&tiles.each_ref(), &projection);
    let mut widths: Vec<_> = mosaics.iter().map(|mosaic| mosaic.size.x).collect();
    widths.sort_unstable();
    assert_eq!(widths, [20, 40]);
}
