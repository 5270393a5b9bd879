//! Shortest ways against a search of all pairs, and pictures of routes.

use glam::{DVec2, dvec2};

use super::shortest::{Graph, NoWay};
use crate::road_class::RoadClass::{Motorway, Path, Primary, Rail};
use crate::techniques::roads::network::pack;
use crate::techniques::roads::tests::reference::{ABOVE, TILTED, distance, random};
use crate::techniques::roads::tests::stage::*;
use crate::world::{Network, Road};

const STYLE: &str =
    "default = { width = '12m', color = '#0f0' }\nroute = { width = '5m', color = '#f00' }";

fn way(roads: &[Road], from: [f64; 2], to: [f64; 2]) -> Result<Vec<DVec2>, NoWay> {
    let network = pack(&Network { roads: roads.to_vec() });
    Graph::new(&network).shortest(&network, [from, to].map(DVec2::from_array))
}

fn points(points_m: &[[f64; 2]]) -> String {
    let places: Vec<_> = points_m.iter().map(|&point| lon_lat(point.into())).collect();
    format!("points = [{}]", places.join(", "))
}

#[test]
fn ways_are_as_short_as_floyd_and_warshall_find() {
    const SIDE: usize = 6;
    let mut random = random(4);
    let place = |at: usize| {
        dvec2((at % SIDE) as f64 + 0.3 * random(), (at / SIDE) as f64 + 0.3 * random()) * 100.0
    };
    let places: Vec<_> = (0..SIDE * SIDE).map(place).collect();
    // Streets that cross at their inner nodes, and some short links between them.
    let rows = (0..SIDE).map(|row| (row * SIDE..(row + 1) * SIDE).collect());
    let links = (0..SIDE * (SIDE - 1)).filter(|at| at % 4 == 0).map(|at| vec![at, at + SIDE]);
    let lines: Vec<Vec<usize>> =
        rows.chain(links).chain([(2..SIDE * SIDE).step_by(SIDE).collect()]).collect();
    let roads: Vec<_> = lines
        .iter()
        .map(|line| road(Primary, &line.iter().map(|&at| places[at].into()).collect::<Vec<_>>()))
        .collect();

    let count = places.len();
    let mut lengths_m = vec![f64::INFINITY; count * count];
    for pair in lines.iter().flat_map(|line| line.windows(2)) {
        let length_m = places[pair[0]].distance(places[pair[1]]);
        (lengths_m[pair[0] * count + pair[1]], lengths_m[pair[1] * count + pair[0]]) =
            (length_m, length_m);
    }
    for (via, a, b) in
        (0..count.pow(3)).map(|at| (at / count / count, at / count % count, at % count))
    {
        lengths_m[a * count + b] =
            lengths_m[a * count + b].min(lengths_m[a * count + via] + lengths_m[via * count + b]);
    }
    for (a, b) in
        (0..count * count).step_by(7).map(|at| (at / count, at % count)).filter(|(a, b)| a != b)
    {
        let found = way(&roads, places[a].into(), places[b].into()).unwrap();
        let length_m: f64 = found.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
        assert!((length_m - lengths_m[a * count + b]).abs() < 1e-3, "{length_m} from {a} to {b}");
    }
}

#[test]
fn a_way_starts_and_ends_beside_its_places_on_roads_that_connect() {
    let roads = [
        road(Primary, &[[0.0, 0.0], [0.0, 128.0], [128.0, 128.0]]),
        road(Path, &[[-9.0, 30.0], [-9.0, 34.0]]),
        road(Rail, &[[0.0, 0.0], [128.0, 128.0]]),
        road(Primary, &[[5000.0, 0.0], [5100.0, 0.0]]),
    ];
    assert_eq!(
        way(&roads, [-8.0, 32.0], [96.0, 120.0]).unwrap(),
        [dvec2(0.0, 32.0), dvec2(0.0, 128.0), dvec2(96.0, 128.0)]
    );
    assert_eq!(
        way(&roads, [3.0, 96.0], [3.0, 64.0]).unwrap(),
        [dvec2(0.0, 96.0), dvec2(0.0, 64.0)]
    );
    assert_eq!(way(&roads, [0.0, 0.0], [5000.0, 0.0]), Err(NoWay::Unconnected));
    assert_eq!(way(&roads, [0.0, 0.0], [2500.0, 0.0]), Err(NoWay::OffRoad(1)));
}

#[test]
fn a_route_between_two_places_covers_the_way_and_shows_without_the_roads() {
    let roads = [road(Primary, &[[-90.0, -10.0], [10.0, -10.0], [10.0, 90.0]])];
    let routes = format!(
        "[{{ from = {}, to = {} }}]",
        lon_lat(dvec2(-30.0, -14.0)),
        lon_lat(dvec2(13.0, 20.0))
    );
    let expected = [road(Primary, &[[-30.0, -10.0], [10.0, -10.0], [10.0, 20.0]])];
    let shots = draw(&roads, &TILTED, STYLE, &[("routes", &routes), ("show", "routes")]);
    assert_covers(&shots, |px| distance(&expected, TILTED.ground_m(px)) < 2.5);
    assert_eq!(
        draw(&roads, &TILTED, STYLE, &[("routes", &routes), ("show", "credit")])[0].ink(),
        0.0
    );
}

#[test]
fn any_number_of_routes_lie_above_the_roads_with_the_first_on_top() {
    let upright = |at: i32| {
        format!(
            "{{ {}, color = '#00f' }}",
            points(&[-25.0, 25.0].map(|y| [8.0 * f64::from(at) - 40.0, y]))
        )
    };
    let across = |y: f64, color| format!("{{ {}{color} }}", points(&[[-45.0, y], [45.0, y]]));
    let routes: Vec<_> = [across(0.0, "")]
        .into_iter()
        .chain((0..11).map(upright))
        .chain([across(16.0, ", color = '#fff'")])
        .collect();
    let roads = [bridge(road(Motorway, &[[-90.0, 0.0], [90.0, 0.0]]))];
    for shot in draw(
        &roads,
        &ABOVE,
        STYLE,
        &[("routes", &format!("[{}]", routes.join(", "))), ("show", "roads,routes")],
    ) {
        for x_m in (0..11).map(|at| 8.0 * f64::from(at) - 40.0) {
            shot.assert_at([x_m, 0.0], RED);
            shot.assert_at([x_m, 4.5], BLUE);
            shot.assert_at([x_m + 3.5, 4.5], GREEN);
            shot.assert_at([x_m, 16.0], BLUE);
            shot.assert_at([x_m + 3.5, 16.0], glam::Vec4::ONE);
        }
    }
}

#[test]
fn a_route_far_from_the_map_warns_or_fails_by_its_number() {
    let mut renderer = renderer(&[road(Primary, &[[-90.0, 0.0], [90.0, 0.0]])]);
    let mut render = |route: &str| {
        let routes = format!("[{{ {} }}, {route}]", points(&[[0.0, 0.0], [9.0, 0.0]]));
        renderer.render(
            &scene(&ABOVE, STYLE, &[("routes", &routes), ("show", "routes")]),
            ABOVE.size_px,
        )
    };
    let warnings = render("{ points = [[60, 24], [60.1, 24]] }").unwrap().warnings;
    assert!(warnings.len() == 1 && warnings[0].starts_with("route 2 is far"), "{warnings:?}");
    let error = render("{ from = [0, 0], to = [60, 24] }").unwrap_err().to_string();
    assert!(error.starts_with("route 2: no road is within 1000 m of `to`"), "{error}");
}
