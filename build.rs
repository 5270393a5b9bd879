//! Tells the tests whether a corpus of real data is at hand, so that those that need it are
//! reported as ignored without it.

fn main() {
    println!("cargo::rustc-check-cfg=cfg(corpus)");
    println!("cargo::rerun-if-env-changed=VEDUTA_CORPUS");
    // Embedded as folders, so cargo would not see a file being added.
    println!("cargo::rerun-if-changed=scenes");
    println!("cargo::rerun-if-changed=shaders");
    if std::env::var_os("VEDUTA_CORPUS").is_some_and(|path| !path.is_empty()) {
        println!("cargo::rustc-cfg=corpus");
    }
}
