//! Manners on a terminal.

use std::{
    fs::File,
    io::{Read, Write},
    process::Stdio,
};

use rustix::{
    fs::{Mode, OFlags, open},
    io::{FdFlags, fcntl_setfd},
    pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt},
};

use crate::support::{Expect, Folder, HAIRPIN};

/// The screen and the program's end of a new terminal.
fn terminal() -> (File, File) {
    let screen = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    fcntl_setfd(&screen, FdFlags::CLOEXEC).unwrap();
    grantpt(&screen).and_then(|()| unlockpt(&screen)).unwrap();
    let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
    let program = open(ptsname(&screen, Vec::new()).unwrap(), flags, Mode::empty()).unwrap();
    (screen.into(), program.into())
}

/// Reads the screen up to `phrase`.
fn wait_for(screen: &mut File, phrase: &str) -> String {
    let (mut shown, mut byte) = (Vec::new(), [0]);
    while !shown.ends_with(phrase.as_bytes()) {
        screen.read_exact(&mut byte).unwrap();
        shown.extend(byte);
    }
    String::from_utf8(shown).unwrap()
}

#[test]
fn no_input_is_a_usage_error() {
    let (_screen, keyboard) = terminal();
    Folder::new().armspan("find").stdin(keyboard).fails(2, "no input");
}

#[test]
fn binary_formats_are_kept_off_the_screen() {
    for (words, phrase) in [
        ("table --format npy", "binary"),
        ("table --format npz", "binary"),
        ("squares --format bigwig -o /dev/stdout", "binary"),
        ("plot --format png", "binary"),
        ("plot", "-o plot.svg"),
    ] {
        let (_screen, program) = terminal();
        Folder::new().armspan(words).arg("missing.fa").stdout(program).fails(2, phrase);
    }
}

#[test]
fn long_work_shows_progress_and_clears_it() {
    let (folder, (mut screen, program)) = (Folder::new(), terminal());
    let mut command = folder.armspan("find -o out.tsv");
    let mut child =
        command.env("TERM", "xterm").stdin(Stdio::piped()).stderr(program).spawn().unwrap();
    wait_for(&mut screen, "letters searched");
    child.stdin.take().unwrap().write_all(HAIRPIN.as_bytes()).unwrap();
    let erase_line = "\x1b[2K";
    assert!(
        wait_for(&mut screen, "armspan find:").ends_with(&format!("{erase_line}armspan find:"))
    );
    assert!(child.wait().unwrap().success());
}
