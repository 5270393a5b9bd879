use super::*;

fn pictured(data: Option<[[f64; 2]; 2]>, imagery: Vec<Raster<[u8; 4]>>) -> World {
    world_of(data, &Rasters { elevation: Vec::new(), imagery }).unwrap()
}

fn color(world: &World, lon_lat: [f64; 2]) -> [u8; 4] {
    let imagery = world.imagery.as_deref().unwrap();
    let [min, max] = imagery.corners_m;
    let share = (world.projection.project(lon_lat.into()) - min) / (max - min);
    let (width, height) = imagery.image.dimensions();
    let (x, y) = (share.x * f64::from(width), (1.0 - share.y) * f64::from(height));
    imagery.image.get_pixel(x as u32, y as u32).0
}

#[test]
fn an_image_lies_north_up_on_flat_ground_that_holds_the_data() {
    let quarters = |x, y| match (x < 20, y < 20) {
        (true, true) => [200, 1, 30, 255],
        (false, true) => [0, 90, 255, 255],
        (true, false) => [7, 8, 9, 128],
        (false, false) => [255, 255, 255, 0],
    };
    let source = raster(4326, [10.0, 50.0], 0.001, [40, 40], quarters);
    let world = pictured(Some([[10.01, 49.99], [10.2, 50.1]]), vec![source]);
    assert_eq!(color(&world, [10.01, 49.99]), [200, 1, 30, 255]);
    assert_eq!(color(&world, [10.03, 49.99]), [0, 90, 255, 255]);
    assert_eq!(color(&world, [10.01, 49.97]), [7, 8, 9, 128]);
    assert_eq!(color(&world, [10.03, 49.97])[3], 0);
    // What is transparent lends no colour to its neighbours.
    assert_eq!(color(&world, [10.03, 49.9805])[0], 0);

    let [min, max] = terrain(&world).corners_m();
    let held = world.bulk_outline().iter().chain(&world.imagery.as_ref().unwrap().corners_m);
    assert!(held.into_iter().all(|it| it.cmpge(min - 1e-6).all() && it.cmple(max + 1e-6).all()));
    assert!(terrain(&world).heights_m.iter().all(|&height_m| height_m == 0.0));
}

#[test]
fn a_turned_image_is_transparent_in_the_corners() {
    let world =
        pictured(None, vec![raster(32632, [800e3, 7000e3], 10.0, [80; 2], |_, _| [255; 4])]);
    let image = &world.imagery.as_ref().unwrap().image;
    assert_eq!((image.get_pixel(0, 0)[3], image.get_pixel(80, 80).0), (0, [255; 4]));
}

#[test]
fn reducing_averages_light() {
    let checks = |x: u32, y: u32| if (x + y).is_multiple_of(2) { [255; 4] } else { [0, 0, 0, 255] };
    let world = pictured(None, vec![raster(4326, [0.0, 0.0001], 1e-5, [9500, 20], checks)]);
    for step in 1..90 {
        let found = color(&world, [f64::from(step) * 0.001, 0.0]);
        assert!(found[0].abs_diff(188) <= 1 && found[3] == 255, "{found:?}");
    }
}
