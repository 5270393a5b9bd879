//! Files with odd names, and files that are pipes.

use std::ffi::OsStr;
use std::fs;
use std::io::Write;
use std::os::unix::ffi::OsStrExt;
use std::process::Stdio;

use crate::sandbox::{Sandbox, expect};

#[test]
fn a_files_name_and_folder_do_not_matter() {
    let sandbox = Sandbox::new();
    let expected = sandbox.run("info east.osm --json").json();
    let names: [&[u8]; 4] =
        [b"T\xf6\xf6l\xf6", "東京 (1) #2 100%".as_bytes(), b"a,b='c' [d]", b"line\nfeed"];
    for name in names.map(OsStr::from_bytes) {
        let folder = sandbox.path("").join(name);
        let [data, scene] = ["OSM", "TOML"].map(|it| folder.join(name).with_extension(it));
        fs::create_dir(&folder).unwrap();
        fs::copy(sandbox.path("east.osm"), &data).unwrap();
        fs::write(&scene, r"data = '..\EAST.osm'").unwrap();
        for path in [data, scene] {
            assert_eq!(expect(0, sandbox.command("info --json").arg(path)).json(), expected);
        }
    }
}

#[test]
fn a_pipe_is_cut_to_a_bbox_as_a_file_is() {
    let sandbox = Sandbox::new();
    let flags = "--json --bbox -0.001,-1,0.002,1";
    let mut command = sandbox.command(&format!("info /dev/stdin {flags}"));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(sandbox.read("east.osm").as_bytes()).unwrap();
    let piped = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    let from_file = sandbox.run(&format!("info east.osm {flags}"));
    assert_eq!(piped, from_file.stdout);
    assert_eq!(from_file.json()["roads"]["length_m"].as_f64().unwrap().round(), 334.0);
}
