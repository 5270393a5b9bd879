//! Small data of our own, laid round any place.

use std::io::Write;

use serde_json::json;

/// A box of 20 × 10 m, 8 m high.
pub const HALL_OBJ: &str = "o building\n\
    v 0 0 0\nv 20 0 0\nv 20 0 -10\nv 0 0 -10\nv 0 8 0\nv 20 8 0\nv 20 8 -10\nv 0 8 -10\n\
    f 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\nf 5 6 7 8\n";

/// OSM XML: a grid of 5 × 5 named streets, 0.016° across, with a building in each block.
pub fn town([lon, lat]: [f64; 2]) -> String {
    const STEP_DEG: f64 = 0.004;
    let (mut nodes, mut ways) = (String::new(), String::new());
    let mut way = |id: u32, corners: &[[u32; 2]], tags: [[&str; 2]; 2]| {
        ways += &format!("<way id='{id}'>");
        // Corners are in quarters of a block.
        for [x, y] in corners {
            let (node, [east, north]) =
                (1 + x + 17 * y, [x, y].map(|&it| f64::from(it) / 4.0 - 2.0));
            let (lon, lat) = (lon + east * STEP_DEG, lat + north * STEP_DEG);
            let text = format!("<node id='{node}' lon='{lon:.7}' lat='{lat:.7}'/>");
            if !nodes.contains(&text) {
                nodes += &text;
            }
            ways += &format!("<nd ref='{node}'/>");
        }
        ways.extend(tags.map(|[key, value]| format!("<tag k='{key}' v='{value}'/>")));
        ways += "</way>";
    };
    let lines = [0, 4, 8, 12, 16];
    for at in lines {
        way(1 + at, &lines.map(|x| [x, at]), [["highway", "primary"], ["name", "Long Street"]]);
        way(2 + at, &lines.map(|y| [at, y]), [["highway", "residential"], ["name", "Hill Lane"]]);
    }
    for block in 0..16 {
        let (x, y) = (block % 4 * 4 + 1, block / 4 * 4 + 1);
        let ring = [[x, y], [x + 2, y], [x + 2, y + 2], [x, y + 2], [x, y]];
        way(100 + block, &ring, [["building", "yes"], ["height", &(20 + 4 * block).to_string()]]);
    }
    format!("<osm version='0.6'>{nodes}{ways}</osm>")
}

/// An ESRI ASCII grid of 21 × 21 cells, with a hill of 100 m in its middle.
pub fn hill([x, y]: [f64; 2], cell: f64) -> String {
    let (west, south) = (x - 10.0 * cell, y - 10.0 * cell);
    let mut grid =
        format!("ncols 21\nnrows 21\nxllcenter {west}\nyllcenter {south}\ncellsize {cell}\n");
    for row in -10..=10 {
        let height_m =
            |column: i32| 5.0 + 100.0 / (1.0 + f64::from(row * row + column * column) / 9.0);
        grid.extend((-10..=10).map(|column| format!("{:.1} ", height_m(column))));
        grid += "\n";
    }
    grid
}

/// GeoJSON: one road, with its class in `category` as well.
pub fn road([x, y]: [f64; 2], length: f64) -> String {
    let line = json!({ "type": "LineString", "coordinates": [[x, y], [x + length, y]] });
    let properties = json!({ "highway": "primary", "category": "primary" });
    json!({ "type": "Feature", "properties": properties, "geometry": line }).to_string()
}

/// GPX: one track.
pub fn walk([lon, lat]: [f64; 2]) -> String {
    let points = [lon, lon + 0.004].map(|lon| format!("<trkpt lon='{lon}' lat='{lat}'/>"));
    format!("<gpx><trk><trkseg>{}</trkseg></trk></gpx>", points.concat())
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}
