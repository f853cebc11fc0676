//! The example programs do what they say.

use std::{fs, process::Command};

#[test]
fn hairpins_reads_gzip() {
    let folder = tempfile::tempdir().unwrap();
    let packed = Command::new("gzip").args(["-c", "lambda.fa"]).output().unwrap();
    let path = folder.path().join("lambda.fa.gz");
    fs::write(&path, packed.stdout).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_hairpins")).arg(path).output().unwrap();
    assert_eq!(output.stdout, b"gi|9626243|ref|NC_001416.1|\t108..124\t150..166\n");
}

#[test]
fn the_guide_shows_hairpins_as_it_is() {
    let program = include_str!("hairpins.rs").split_once("\n\n").unwrap().1;
    assert!(include_str!("../docs/rust.md").contains(program));
}
