//! The real binary, in a folder of its own.

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub struct Folder(TempDir);

#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub fn of(output: &Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self { code: output.status.code().unwrap(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
    }
}

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// Holds `pass.nc` and its job: a bar of 50 turned to 46.
    pub fn with_pass() -> Self {
        let folder = Self::new();
        folder.write("pass.nc", super::lathe(super::PASS).program);
        folder.write("pass.job.yaml", "material: steel-45\ngrade: t15k6\nstock: {diameter: 50}\n");
        folder
    }

    /// Holds every fixture and its job.
    pub fn with_fixtures() -> Self {
        let folder = Self::new();
        for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures")).unwrap().map(Result::unwrap) {
            folder.write(entry.file_name().to_str().unwrap(), fs::read(entry.path()).unwrap());
        }
        folder
    }

    /// Every file under a folder, hidden ones too, by its path from there.
    pub fn tree(&self, folder: &str) -> BTreeMap<String, String> {
        let files =
            walkdir::WalkDir::new(self.path(folder)).into_iter().flatten().filter(|entry| entry.file_type().is_file());
        let name =
            |path: &std::path::Path| path.strip_prefix(self.path(folder)).unwrap().to_str().unwrap().replace('\\', "/");
        files.filter_map(|entry| Some((name(entry.path()), fs::read_to_string(entry.path()).ok()?))).collect()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// The names in a folder, hidden ones too, sorted.
    pub fn names(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).into_iter().flatten();
        let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// `args` are split at spaces.
    pub fn command(&self, args: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_edgelife"));
        command.args(args.split_whitespace()).current_dir(self.0.path());
        command
    }

    pub fn run(&self, args: &str) -> Ran {
        self.pipe(args, "")
    }

    pub fn pipe(&self, args: &str, input: &str) -> Ran {
        let mut command = self.command(args);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        Ran::of(&child.wait_with_output().unwrap())
    }

    /// Runs a command that must succeed.
    #[track_caller]
    pub fn ok(&self, args: &str) -> Ran {
        let ran = self.run(args);
        assert_eq!(ran.code, 0, "{args}\n{}", ran.stderr);
        ran
    }

    /// Runs a command that must succeed with `--json`.
    #[track_caller]
    pub fn answer(&self, args: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("{args} --json")).stdout).unwrap()
    }

    /// Runs a command that must fail with `code`, saying each of `says`, and leave the folder as it was.
    #[track_caller]
    pub fn fails(&self, args: &str, code: i32, says: &[&str]) {
        let (before, ran) = (self.names(""), self.run(args));
        assert_eq!(ran.code, code, "{args}\n{}", ran.stderr);
        says.iter().for_each(|text| assert!(ran.stderr.contains(text), "no `{text}` in:\n{}", ran.stderr));
        assert_eq!((before, ran.stdout.as_str()), (self.names(""), ""), "{args}");
    }
}
