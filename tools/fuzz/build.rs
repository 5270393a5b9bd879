//! The included modules embed files by their paths from the main package.

fn main() {
    println!("cargo::rustc-env=CARGO_MANIFEST_DIR={}/../..", env!("CARGO_MANIFEST_DIR"));
    println!("cargo::rerun-if-changed=build.rs");
}
