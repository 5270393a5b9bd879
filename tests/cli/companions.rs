//! The files that a model or a raster brings with it are never fetched, and never waited for.

use std::io::ErrorKind;
use std::net::TcpListener;
use std::path::Path;
use std::process::Command;

use crate::capped::info;
use crate::sandbox::{Sandbox, assert_has};

fn sample(name: &str) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/models");
    std::fs::read_to_string(folder.join(name)).unwrap()
}

/// Puts `path` wherever a format can name another file, and expects it to count as missing.
fn assert_is_not_read(sandbox: &Sandbox, path: &str) {
    let escaped = path.replace('\\', r"\\");
    sandbox.write("pyramid.mtl", &sample("pyramid.mtl").replace("brick.png", path));
    for name in ["pyramid.city.json", "pyramid.gltf", "pyramid.gml", "pyramid.obj"] {
        let path = if name.ends_with("gml") { path } else { &escaped };
        sandbox.write(name, &sample(name).replace("brick.png", path));
        assert_has(&info(sandbox, 0, name).stdout, "missing-texture");
    }
    sandbox.write("a.obj", &sample("pyramid.obj").replace("pyramid.mtl", path));
    assert_has(&info(sandbox, 0, "a.obj").stdout, "missing-materials");
    sandbox.write("a.gml", &sample("pyramid.gml").replace("#p0", &format!("{path}#gone")));
    assert_has(&info(sandbox, 0, "a.gml").stdout, "dangling-reference");
    sandbox.write("a.gltf", &format!(r#"{{"asset": {{}}, "buffers": [{{"uri": "{escaped}"}}]}}"#));
    assert_has(&info(sandbox, 1, "a.gltf").stderr, "is not beside the model");
}

fn make_pipe(path: &Path) {
    assert!(Command::new("mkfifo").arg(path).status().unwrap().success());
}

#[test]
fn a_path_on_a_network_is_not_fetched() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let (sandbox, port) = (Sandbox::new(), listener.local_addr().unwrap().port());
    for start in ["http://", "https://", "ftp://", "file://", "//"] {
        assert_is_not_read(&sandbox, &format!("{start}127.0.0.1:{port}/maps/a.png"));
    }
    assert_is_not_read(&sandbox, &format!(r"\\127.0.0.1@{port}\maps\a.png"));
    assert_eq!(listener.accept().unwrap_err().kind(), ErrorKind::WouldBlock);
}

/// Windows would take these for a host and a share, which a listener on Linux cannot show.
#[test]
fn a_path_that_starts_with_two_slashes_is_not_absolute() {
    let (sandbox, elsewhere) = (Sandbox::new(), Sandbox::new());
    let image = elsewhere.path("a.png");
    image::RgbImage::new(1, 1).save(&image).unwrap();
    for start in ["/", "file://"] {
        assert_is_not_read(&sandbox, &format!("{start}{}", image.display()));
    }
}

#[test]
fn a_pipe_or_a_device_is_not_opened() {
    let sandbox = Sandbox::new();
    make_pipe(&sandbox.path("pipe.png"));
    std::os::unix::fs::symlink("/dev/zero", sandbox.path("device.png")).unwrap();
    assert_is_not_read(&sandbox, "pipe.png");
    assert_is_not_read(&sandbox, "device.png");

    sandbox.write("a.asc", "ncols 1 nrows 1 xllcorner 0 yllcorner 0 cellsize 1 1");
    make_pipe(&sandbox.path("a.prj"));
    assert_has(&info(&sandbox, 1, "a.asc").stderr, "a.prj: it is not a regular file");
}
