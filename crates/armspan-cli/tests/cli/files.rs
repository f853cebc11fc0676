//! Nothing is lost: where results go, and what is left when a run fails.

use std::{
    fs::{self, Permissions},
    io::Write,
    os::unix::{
        fs::{FileTypeExt, PermissionsExt, symlink},
        process::ExitStatusExt,
    },
    process::{Child, Command, Stdio},
};

use rustix::process::{Pid, Signal, kill_process};

use crate::support::{Expect, Folder, HAIRPIN, HAIRPIN_ROW, HEADER};

const FIND: &str = "find hairpin.fa --min-arm 4";
const NAMED_TEMPORARY: &str = "ARMSPAN_UNSTABLE_NAMED_TEMPORARY";

fn results() -> String {
    [HEADER, HAIRPIN_ROW].concat()
}

/// Runs `test` with unnamed and with named temporary files, in a folder that
/// holds an earlier `out.tsv`, and checks that no file is added.
fn with_earlier_file(test: impl Fn(&Folder, &[(&str, &str)])) {
    for variables in [&[][..], &[(NAMED_TEMPORARY, "1")]] {
        let folder = Folder::new();
        folder.write("out.tsv", "earlier");
        let before = folder.names();
        test(&folder, variables);
        assert_eq!(folder.names(), before);
    }
}

#[test]
fn a_file_is_replaced_and_keeps_its_permissions() {
    with_earlier_file(|folder, variables| {
        fs::set_permissions(folder.path("out.tsv"), Permissions::from_mode(0o640)).unwrap();
        folder.armspan(FIND).args(["-o", "out.tsv"]).envs(variables.to_vec()).succeeds();
        assert_eq!(folder.read("out.tsv"), results());
        assert_eq!(mode(folder, "out.tsv"), 0o640);
    });
}

#[test]
fn a_new_file_follows_the_umask() {
    with_earlier_file(|folder, variables| {
        let script = format!("rm out.tsv; umask 002; armspan {FIND} -o out.tsv");
        folder.shell(&script).envs(variables.to_vec()).succeeds();
        assert_eq!(mode(folder, "out.tsv"), 0o664);
    });
}

fn mode(folder: &Folder, name: &str) -> u32 {
    fs::metadata(folder.path(name)).unwrap().permissions().mode() & 0o777
}

#[test]
fn an_earlier_file_survives_bad_input_and_a_failed_write() {
    for script in [
        "echo '>b\nAC!GT' | armspan table lambda.fa - -o out.tsv",
        "trap '' XFSZ; ulimit -f 8; armspan table lambda.fa -o out.tsv",
    ] {
        with_earlier_file(|folder, variables| {
            folder.shell(script).envs(variables.to_vec()).fails(1, "error: ");
            assert_eq!(folder.read("out.tsv"), "earlier");
        });
    }
}

/// Starts a command that reads standard input, and returns once it is at work.
fn start_reading(command: &mut Command) -> Child {
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    // This is more than a pipe holds, so it returns only when the command is reading.
    let record = format!(">a\n{}", "N".repeat(2 << 20));
    child.stdin.as_mut().unwrap().write_all(record.as_bytes()).unwrap();
    child
}

#[test]
fn an_earlier_file_survives_a_signal() {
    with_earlier_file(|folder, variables| {
        let mut child = start_reading(folder.armspan("find -o out.tsv").envs(variables.to_vec()));
        let _still_open = child.stdin.take();
        assert_eq!(folder.read("out.tsv"), "earlier");
        // Not Ctrl-C's own signal, which a test inherits as ignored when it runs in the background.
        kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(Signal::TERM.as_raw()));
        assert_eq!(folder.read("out.tsv"), "earlier");
    });
}

#[test]
fn an_ignored_hangup_stays_ignored() {
    with_earlier_file(|folder, variables| {
        let script = "trap '' HUP; exec armspan find -q -o out.tsv";
        let mut child = start_reading(folder.shell(script).envs(variables.to_vec()));
        kill_process(Pid::from_child(&child), Signal::HUP).unwrap();
        assert!(child.wait().unwrap().success());
        assert_eq!(folder.read("out.tsv"), HEADER);
    });
}

#[test]
fn symbolic_links_are_followed_and_kept() {
    let folder = Folder::new();
    fs::create_dir(folder.path("sub")).unwrap();
    symlink("../real.tsv", folder.path("sub/link.tsv")).unwrap();
    for _absent_then_present in 0..2 {
        folder.armspan(FIND).args(["-o", "sub/link.tsv"]).succeeds();
        assert!(folder.path("sub/link.tsv").is_symlink());
        assert_eq!(folder.read("real.tsv"), results());
    }
    symlink("loop", folder.path("loop")).unwrap();
    folder.armspan(FIND).args(["-o", "loop"]).fails(1, "form a loop");
}

#[test]
fn devices_and_pipes_are_written_in_place() {
    let folder = Folder::new();
    for script in [
        "armspan $FIND -o -",
        "armspan $FIND -o /dev/stdout",
        "armspan $FIND -o /dev/null; armspan $FIND",
        "armspan $FIND -o >(cat)",
        "mkfifo pipe; cat pipe & armspan $FIND -o pipe; wait",
    ] {
        assert_eq!(folder.shell(script).env("FIND", FIND).succeeds(), results(), "{script}");
    }
    assert!(fs::metadata(folder.path("pipe")).unwrap().file_type().is_fifo());

    let script =
        "echo 1 > log; armspan $FIND -o /dev/stdout >> log; armspan $FIND -o /dev/fd/3 3>> log";
    folder.shell(script).env("FIND", FIND).succeeds();
    assert_eq!(folder.read("log"), format!("1\n{}", results().repeat(2)));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let folder = Folder::new();
    for words in [FIND, "table lambda.fa", "table lambda.fa --format bigwig", "plot lambda.fa"] {
        folder.armspan(words).args(["-o", "/dev/full"]).fails(1, "free some space");
    }
}

#[test]
fn a_bad_destination_is_named() {
    let folder = Folder::new();
    folder.armspan(FIND).args(["-o", "nowhere/out.tsv"]).fails(1, "create its folder");
    folder.armspan(FIND).args(["-o", "."]).fails(1, "the name of a file");
    folder.armspan(FIND).args(["-o", "new/"]).fails(1, "the name of a file");
}

#[test]
fn an_input_is_never_overwritten() {
    let folder = Folder::new();
    folder.write("side.txt", "a\t0\t13\t1\n");
    for script in [
        "armspan find hairpin.fa -o ./hairpin.fa",
        "armspan find -o hairpin.fa < hairpin.fa",
        "armspan find hairpin.fa >> hairpin.fa",
        "ln -s hairpin.fa soft; armspan find lambda.fa hairpin.fa -o soft",
        "ln hairpin.fa hard; armspan find hard -o hairpin.fa",
        "armspan find hairpin.fa --regions side.txt -o side.txt",
        "armspan table hairpin.fa --min-gap-file side.txt -o side.txt",
    ] {
        folder.shell(script).fails(2, "is also an input");
    }
    assert_eq!(folder.read("hairpin.fa"), HAIRPIN);
}

/// The next batch is read during a search, and each file is a batch.
#[test]
fn a_fault_read_ahead_comes_after_the_results_before_it() {
    let folder = Folder::new();
    folder.write("bad.fa", ">bad\nAC?GT\n");
    for threads in ["1", "3"] {
        let mut command = folder.armspan(FIND);
        let output = command.args(["hairpin.fa", "bad.fa", "--threads", threads]).output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert_eq!(String::from_utf8(output.stdout).unwrap(), results() + HAIRPIN_ROW);
        assert!(String::from_utf8(output.stderr).unwrap().contains("bad.fa"));
    }
}

#[test]
fn head_ends_the_run_quietly() {
    for words in ["find --min-arm 2", "table", "runs"] {
        let output =
            Folder::new().shell(&format!("armspan {words} lambda.fa | head -1")).ends_with(0);
        assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    }
}
