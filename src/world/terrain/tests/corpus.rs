use std::path::PathBuf;

use super::*;

fn load(names: &[&str]) -> World {
    let corpus = PathBuf::from(std::env::var_os("VEDUTA_CORPUS").unwrap());
    World::from_files(&names.iter().map(|name| corpus.join(name)).collect::<Vec<_>>()).unwrap()
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs VEDUTA_CORPUS")]
fn heights_agree_with_gdal() {
    // A sample's place and height, and the file's lowest and highest.
    let cases = [
        ("N42E001.hgt.zip", [1.521_667, 42.506_667], 1024.0, [349.0, 3100.0]),
        ("N43E007.hgt.zip", [7.416_667, 43.75], 360.0, [-11.0, 2064.0]),
        ("N52E013.hgt", [13.241_667, 52.498_333], 111.0, [-37.0, 184.0]),
        ("olinda-dem.tif", [-34.891_426, -7.982_887], 52.0, [-1.0, 88.0]),
        (
            "derived/st-helens-int16-deflate-pred2.tif",
            [-122.189_822, 46.182_867],
            2202.0,
            [682.0, 2543.0],
        ),
        (
            "derived/andorra-utm31-float32-lzw-pred3-tiled.tif",
            [1.595_710, 42.540_767],
            1581.2,
            [782.6568, 3085.8274],
        ),
    ];
    for (name, lon_lat, expected_m, range_m) in cases {
        let world = load(&[&format!("dem/{name}")]);
        let (found_m, survey) =
            (height_m(&world, lon_lat), world.summary().terrain.unwrap().survey);
        assert!((found_m - expected_m).abs() < 3.0, "{name}: {found_m}");
        assert_eq!([survey.min_m, survey.max_m], range_m, "{name}");
        assert!(warnings(&world).is_empty() && world.credits.is_empty(), "{name}");
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs VEDUTA_CORPUS")]
fn every_form_of_andorra_gives_the_tiles_heights() {
    let tile = load(&["osm/andorra.osm.pbf", "dem/N42E001.hgt.zip"]);
    assert!(!warnings(&tile).contains(&"terrain-extended"));
    let forms = ["deflate-pred2-tiled", "lzw-bigendian", "packbits-bigtiff"]
        .map(|form| load(&[&format!("dem/derived/andorra-int16-{form}.tif")]));
    assert!(forms.iter().all(|form| form.terrain == forms[0].terrain));
    let projected = load(&["dem/derived/andorra-utm31-float32-lzw-pred3-tiled.tif"]);
    for (world, tolerance_m) in [(&forms[0], 1.0), (&projected, 3.5)] {
        let errors_m = samples(world).step_by(37).map(|(at, it)| it - height_m(&tile, at.into()));
        let errors_m: Vec<f64> = errors_m.map(f64::abs).collect();
        let mean_m = errors_m.iter().sum::<f64>() / errors_m.len() as f64;
        assert!(mean_m < tolerance_m, "{mean_m}");
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs VEDUTA_CORPUS")]
fn neighbouring_tiles_have_no_seam() {
    let world = load(&["dem/N49E011.hgt.zip", "dem/N50E011.hgt.zip"]);
    let bend_m = |lat: f64| {
        let lons = (0..900).map(|step| 11.05 + f64::from(step) * 0.001);
        let across = lons.map(|lon| [-1e-3, 0.0, 1e-3].map(|it| height_m(&world, [lon, lat + it])));
        across.map(|[south, middle, north]| (south + north - 2.0 * middle).abs()).sum::<f64>()
    };
    let beside = bend_m(49.995).midpoint(bend_m(50.005));
    assert!((bend_m(50.0) / beside - 1.0).abs() < 0.25, "{} against {beside}", bend_m(50.0));
    let survey = world.summary().terrain.unwrap().survey;
    assert_eq!((survey.min_m, survey.max_m, survey.voids_filled), (129.0, 1044.0, 28));
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs VEDUTA_CORPUS")]
fn landsat_fills_the_tones_and_covers_its_terrain() {
    let world = load(&["dem/olinda-dem.tif", "dem/olinda-landsat7.tif"]);
    let image = &world.imagery.as_ref().unwrap().image;
    let mut greens: Vec<u8> = image.pixels().filter(|it| it[3] == 255).map(|it| it[1]).collect();
    assert!(greens.len() > image.pixels().len() * 98 / 100);
    greens.sort_unstable();
    let [dark, middle, light] = [1, 50, 99].map(|percent| greens[greens.len() * percent / 100]);
    assert!(dark < 40 && (80..140).contains(&middle) && light > 200, "{dark} {middle} {light}");
}
