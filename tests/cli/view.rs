use std::io::Read;
use std::net::{TcpListener, TcpStream};
use std::time::Duration;

use crate::display::Viewer;
use crate::sandbox::{Sandbox, assert_has, expect};

/// From above, a metre to a pixel in a window 400 high.
const SCENE: &str = "# My town.
data = ['town.osm']
show = ['ground', 'roads', 'routes', 'buildings']

[camera] # From above.
center = [0, 0] # The junction.
distance = 200
bearing = 0
pitch = 0
fov = 90
projection = 'orthographic'

[buildings]
style = 'flat'
";

/// Two streets that cross, and a church north-west of them.
fn town() -> Sandbox {
    let places =
        [(-30, 0), (0, 0), (30, 0), (0, -30), (0, 30), (-12, 4), (-6, 4), (-6, 10), (-12, 10)];
    let nodes = places
        .iter()
        .zip(1..)
        .map(|((x, y), id)| format!("<node id='{id}' lon='{x}e-4' lat='{y}e-4'/>"));
    let way = |id, nodes: &[u32], (key, class), name| {
        let nodes: String = nodes.iter().map(|it| format!("<nd ref='{it}'/>")).collect();
        format!(
            "<way id='{id}'>{nodes}<tag k='{key}' v='{class}'/><tag k='name' v='{name}'/></way>"
        )
    };
    let ways = [
        way(1, &[1, 2, 3], ("highway", "primary"), "High Street"),
        way(2, &[4, 2, 5], ("highway", "residential"), "Mill Lane"),
        way(3, &[6, 7, 8, 9, 6], ("building", "church"), "St Mary"),
    ];
    let sandbox = Sandbox::new();
    sandbox.write(
        "town.osm",
        &format!("<osm version='0.6'>{}</osm>", nodes.chain(ways).collect::<String>()),
    );
    sandbox.write("town.toml", SCENE);
    sandbox
}

fn save(viewer: &mut Viewer<'_>, sandbox: &Sandbox) -> toml_edit::DocumentMut {
    let saves = viewer.log().matches("wrote town.toml").count();
    viewer.send("key ctrl+s");
    viewer.wait_until("it has saved", |it| it.log().matches("wrote town.toml").count() > saves);
    sandbox.read("town.toml").parse().unwrap()
}

fn metres(place: &toml_edit::Item) -> [f64; 2] {
    [(0, 111_319.5), (1, 110_574.3)]
        .map(|(axis, per_degree)| (place[axis].as_float().unwrap() * per_degree).round())
}

#[track_caller]
fn assert_shows_its_saved_scene(
    viewer: &mut Viewer<'_>,
    sandbox: &Sandbox,
    [width, height]: [u32; 2],
) {
    sandbox.run(&format!("render town.toml --size {width}x{height} -o saved.png"));
    let rendered = sandbox.picture("saved.png");
    viewer.wait_until("it shows what `render` draws", |it| {
        it.screen([width, height]).iter().zip(rendered.iter()).all(|(a, b)| a.abs_diff(*b) <= 1)
    });
}

#[test]
fn with_no_display_the_error_points_to_render() {
    let mut command = Sandbox::new().command("view generated:5");
    command
        .current_dir(".")
        .env_remove("DISPLAY")
        .env_remove("WAYLAND_DISPLAY")
        .env_remove("WAYLAND_SOCKET");
    assert_has(&expect(1, &mut command).stderr, "`veduta render`");
}

#[test]
fn what_is_dragged_resized_and_changed_is_saved_and_rendered_as_it_was_on_screen() {
    let sandbox = town();
    let mut viewer = Viewer::open(&sandbox, "town.toml --size 800x400", "1");
    viewer.changing("key slash sleep 0.3 type buildings.edges");
    viewer.changing("mousemove 627 110 sleep 0.3 click 1");
    viewer.changing("key slash sleep 0.3 type buildings.palette=brick");
    viewer.changing("key Return");
    viewer.changing("key space");
    viewer.drag(1, [400, 200], [460, 230]);
    let saved = save(&mut viewer, &sandbox);
    assert_eq!(metres(&saved["camera"]["center"]), [-60.0, 30.0]);
    assert_eq!(saved["buildings"]["edges"].as_bool(), Some(false));
    assert_eq!(saved["buildings"]["palette"].as_str(), Some("brick"));

    viewer.drag(3, [400, 300], [500, 200]);
    viewer.changing("click 4");
    viewer.changing("key Left");
    viewer.send("windowunmap --sync WINDOW windowmap --sync WINDOW windowfocus --sync WINDOW");
    viewer.changing("windowsize WINDOW 700 520");
    let saved = save(&mut viewer, &sandbox);
    let [bearing, pitch, distance] =
        ["bearing", "pitch", "distance"].map(|key| saved["camera"][key].as_float().unwrap());
    assert!((bearing, pitch) == (30.0, 30.0) && distance < 190.0, "{saved}");
    for comment in ["# My town.", "[camera] # From above.", "] # The junction."] {
        assert_has(&saved.to_string(), comment);
    }
    assert_shows_its_saved_scene(&mut viewer, &sandbox, [700, 520]);

    viewer.send("key p");
    viewer.wait_for_log("wrote town.png");
    assert!(sandbox.picture("town.png") == sandbox.picture("saved.png"));
    viewer.send("key k");
    assert_eq!(
        save(&mut viewer, &sandbox)["keyframes"][0]["camera"]["pitch"].as_float(),
        Some(30.0)
    );
    viewer.quit("key ctrl+q");
}

#[test]
fn clicks_name_highlight_and_route_and_lenses_follow_the_pointer_at_high_dpi() {
    let sandbox = town();
    let mut viewer = Viewer::open(&sandbox, "town.toml --size 800x400", "2");
    viewer.changing("key space");
    for (place, caption) in
        [("300 120", "St Mary: church"), ("600 200", "High Street: primary road, way 1")]
    {
        viewer.changing(&format!("mousemove {place} sleep 0.3 click 1"));
        viewer.wait_for_log(caption);
        viewer.changing("key h");
        viewer.changing("key Escape");
    }
    viewer.changing("key 2 mousemove 400 350 sleep 0.3 click 1");
    viewer.changing("mousemove 200 200 sleep 0.3 click 1");
    viewer.changing("key 3");
    viewer.changing("mousemove 600 100");
    viewer.send("click 1 sleep 0.5 mousemove 50 50");
    let saved = save(&mut viewer, &sandbox);
    assert_eq!(saved["buildings"]["highlight"][0]["way"].as_integer(), Some(3));
    assert_eq!(saved["roads"]["highlight"][0].as_integer(), Some(1));
    assert_eq!(
        ["from", "to"].map(|end| metres(&saved["routes"][0][end])),
        [[0.0, -150.0], [-200.0, 0.0]]
    );
    assert_eq!(saved["roads"]["lod"]["lens"]["center"].to_string().trim(), "[0.75, 0.25]");
    assert_shows_its_saved_scene(&mut viewer, &sandbox, [800, 400]);
    let [red, _, blue, _] = viewer.screen([800, 400]).get_pixel(300, 120).0;
    assert!(red > 200 && blue < 140, "the church is not tinted");

    viewer.changing("key BackSpace");
    viewer.changing("key ctrl+q");
    viewer.quit("key d");
    assert_eq!(sandbox.read("town.toml"), saved.to_string());
}

#[test]
fn saved_files_reload_and_a_broken_shader_leaves_the_last_good_picture() {
    let sandbox = town();
    let mut viewer = Viewer::open(
        &sandbox,
        "town.toml --size 800x400 --shaders shaders --set roads.style=red.toml",
        "1",
    );
    viewer.changing("key space");
    let shows = |viewer: &mut Viewer<'_>, color: [u8; 3]| {
        viewer.wait_until(&format!("the road is {color:?}"), |it| {
            it.screen([800, 400]).get_pixel(600, 200).0[..3] == color
        });
    };
    shows(&mut viewer, [255, 0, 0]);
    sandbox.write("red.toml", &sandbox.read("red.toml").replace("#f00", "#00f"));
    shows(&mut viewer, [0, 0, 255]);

    let good = sandbox.read("shaders/srgb.glsl");
    let line = good.lines().position(|it| it.contains("1.0 / 2.4")).unwrap() + 1;
    sandbox.write("shaders/srgb.glsl", &good.replace("1.0 / 2.4", "oops"));
    viewer.wait_for_log(&format!("error: srgb.glsl:{line}:"));
    sandbox.write("red.toml", &sandbox.read("red.toml").replace("#00f", "#0f0"));
    shows(&mut viewer, [0, 255, 0]);
    sandbox.write("shaders/srgb.glsl", &good.replace("vec3(0.0031308)))", "vec3(0.0031308))).grb"));
    shows(&mut viewer, [255, 0, 0]);
    sandbox.write("shaders/srgb.glsl", &good);
    shows(&mut viewer, [0, 255, 0]);

    sandbox.write("town.toml", &SCENE.replace("pitch", "pich"));
    viewer.wait_for_log("town.toml:9: unknown option");
    sandbox.write(
        "town.toml",
        &SCENE.replace("'roads', ", "").replace("# My town.", "ground.color = '#ff0'"),
    );
    shows(&mut viewer, [255, 255, 0]);
    viewer.changing("key ctrl+q");
    viewer.quit("key Return");
    assert_has(&sandbox.read("town.toml"), "style = \"red.toml\"");
}

#[test]
fn two_variants_share_a_divider_and_the_profile_is_served() {
    let (sandbox, port) =
        (town(), TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port());
    let line =
        format!("town.toml --size 800x400 --vary ground.color=#f00,#00f --serve-profile={port}");
    let mut viewer = Viewer::open(&sandbox, &line, "1");
    let mut client = TcpStream::connect(("127.0.0.1", port)).unwrap();
    client.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
    viewer.changing("key space");
    let reds = |viewer: &Viewer<'_>| {
        [100, 300, 700].map(|x| viewer.screen([800, 400]).get_pixel(x, 330).0[0])
    };
    assert_eq!(reds(&viewer), [255, 255, 0]);
    viewer.drag(1, [400, 300], [200, 300]);
    viewer.wait_until("the divider has moved", |it| reds(it) == [255, 0, 0]);
    viewer.changing("key plus");
    viewer.changing("key plus");
    let mut start = [0; 5];
    client.read_exact(&mut start).unwrap();
    assert_eq!(&start[2..], b"PFD");
    viewer.changing("key ctrl+q");
    viewer.quit("key d");
}
