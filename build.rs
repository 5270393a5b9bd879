//! Tells the tests whether a corpus of real data and a second driver are at hand, so that those
//! that need them are reported as ignored otherwise.

fn main() {
    // Embedded as folders, so cargo would not see a file being added.
    println!("cargo::rerun-if-changed=scenes");
    println!("cargo::rerun-if-changed=shaders");
    for (name, variable) in [("corpus", "VEDUTA_CORPUS"), ("second_driver", "VEDUTA_SECOND_DRIVER")]
    {
        println!("cargo::rustc-check-cfg=cfg({name})");
        println!("cargo::rerun-if-env-changed={variable}");
        if std::env::var_os(variable).is_some_and(|path| !path.is_empty()) {
            println!("cargo::rustc-cfg={name}");
        }
    }
}
