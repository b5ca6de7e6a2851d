//! Input past each stated limit is refused by name, by a process that may use 2 GB at most.
#![cfg(target_os = "linux")]

use std::process::Command;

use crate::support::binary::Folder;

#[track_caller]
fn refused(folder: &Folder, args: &str, says: &str) {
    let capped = format!("ulimit -v 2000000; exec \"$0\" optimize {args} -m generic-mill --set units=mm -o out.nc");
    let ran = Command::new("sh")
        .args(["-c", &capped, env!("CARGO_BIN_EXE_edgelife")])
        .current_dir(folder.path(""))
        .output()
        .unwrap();
    let error = String::from_utf8_lossy(&ran.stderr);
    assert!(matches!(ran.status.code(), Some(1 | 2)) && error.contains(says), "{says}: {:?} {error}", ran.status);
    assert!(!folder.path("out.nc").exists());
}

#[test]
fn programs() {
    let (folder, start) = (Folder::new(), "T1 M6\nS1000 M3\nG1 X0 Y0 Z0 F100.\n");
    for (program, says) in [
        ("X1.".repeat(30_000), "64 KiB for a line"),
        ("\n".repeat(16_000_001), "16000000 blocks"),
        (("F1".repeat(20_000) + "\n").repeat(1601), "32000000 F, S, G and M words"),
        ((0..100_001).map(|code| format!("M{code}\n")).collect(), "100000 different"),
        ("#1=1+1+1+1+1+1+1+1+1\n".repeat(420_000), "8 MiB of macro"),
        (format!("#1={}1{}\n", "[".repeat(40), "]".repeat(40)), "32 levels"),
        ("O1\nM98 P1\nM99\n".to_owned(), "32"),
        ("WHILE [1 EQ 1] DO1\nEND1\n".to_owned(), "blocks"),
        (format!("{start}WHILE [1 EQ 1] DO1\nX1.\nX0\nX1.\nX0\nEND1\n"), "moves"),
        (format!("{start}G91 G83 X1. Z-400. R1. Q1. K9999\n").repeat(40), "moves"),
    ] {
        folder.write("big.nc", program);
        refused(&folder, "big.nc", says);
    }
}

#[test]
fn files_without_end() {
    let folder = Folder::with_pass();
    std::fs::File::create(folder.path("sparse.nc")).unwrap().set_len(3 << 30).unwrap();
    refused(&folder, "sparse.nc", "512 MiB");
    refused(&folder, "- < sparse.nc", "512 MiB");
    refused(&folder, "pass.nc --job sparse.nc", "1 MiB");
}

#[test]
fn yaml_aliases() {
    let (folder, level) =
        (Folder::with_pass(), |at: u32| format!("k{at}: &k{at} [{}]\n", format!("*k{},", at - 1).repeat(9)));
    folder.write("bomb.yaml", format!("k0: &k0 [1]\n{}", (1..12).map(level).collect::<String>()));
    refused(&folder, "pass.nc --job bomb.yaml", "limit");
}
