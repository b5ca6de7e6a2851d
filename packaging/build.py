#!/usr/bin/env python3
"""Builds the Windows zip and the Linux archive, each with its checksum. See docs/install.md."""

import argparse
import gzip
import hashlib
import io
import json
import os
import platform
import shutil
import subprocess
import sys
import tarfile
import time
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WINDOWS = "x86_64-pc-windows-gnu"
LINKER = "x86_64-w64-mingw32-gcc"
DEBIAN_PACKAGES = "rustc-web cargo-web rust-web-src gcc-mingw-w64-x86-64-win32"
# The same sources then give the same archive.
DATE = int(os.environ.get("SOURCE_DATE_EPOCH", "1767225600"))

# By path in the archive.
Files = dict[str, bytes]


def output_of(*command: str, **environment: str) -> str:
    done = subprocess.run(command, cwd=ROOT, env=os.environ | environment, stdout=subprocess.PIPE, text=True)
    if done.returncode != 0:
        sys.exit(f"This failed: {' '.join(command)}")
    return done.stdout


def compile_command(cargo: str, folder: str, *flags: str, **environment: str) -> bytes:
    # The builder's home folder would stand in the panic messages.
    home = os.environ.get("CARGO_HOME", Path.home() / ".cargo")
    environment["CARGO_ENCODED_RUSTFLAGS"] = f"--remap-path-prefix={home}=cargo"
    environment["CARGO_PROFILE_RELEASE_STRIP"] = "symbols"
    command = ["build", "--release", "--locked", "--bin", "edgelife", "--target-dir", f"target/{folder}"]
    messages = output_of(cargo, *command, "--message-format=json-render-diagnostics", *flags, **environment)
    [binary] = [path for line in messages.splitlines() if (path := json.loads(line).get("executable"))]
    return Path(binary).read_bytes()


def rustup_has_windows() -> bool:
    command = ["rustup", "target", "add", WINDOWS]
    try:
        return subprocess.run(command, cwd=ROOT, capture_output=True, timeout=300).returncode == 0
    except (FileNotFoundError, subprocess.TimeoutExpired):
        return False


def compile_for_windows() -> bytes:
    if not shutil.which(LINKER):
        sys.exit(f"{LINKER} is missing. On Debian, install gcc-mingw-w64-x86-64-win32.")
    if rustup_has_windows():
        return compile_command("cargo", "windows", "--target", WINDOWS)
    if not Path("/usr/bin/cargo").exists():
        sys.exit(f"`rustup target add {WINDOWS}` fails here. On Debian, install {DEBIAN_PACKAGES}.")
    # Debian's Rust has no library for Windows, but it has the source of one.
    flags = ["--target", WINDOWS, "-Zbuild-std=std,panic_abort"]
    return compile_command("/usr/bin/cargo", "windows", *flags, RUSTC="/usr/bin/rustc", RUSTC_BOOTSTRAP="1")


def licences(target: str) -> bytes:
    """The notices of the crates that are built in."""
    tree = output_of("cargo", "tree", "--edges=normal,no-proc-macro", "--prefix=none", "--target", target, "--locked")
    used = {tuple(line.split()[:2]) for line in tree.splitlines()}
    metadata = json.loads(output_of("cargo", "metadata", "--format-version=1", "--filter-platform", target))
    crates, owners = [], dict[str, list[str]]()
    for crate in metadata["packages"]:
        if crate["source"] and (crate["name"], f"v{crate['version']}") in used:
            crates.append(f"{crate['name']} {crate['version']}: {crate['license']}")
            for path in sorted(Path(crate["manifest_path"]).parent.iterdir()):
                if path.is_file() and path.name.upper().startswith(("LICEN", "COPYING", "NOTICE")):
                    owners.setdefault(path.read_text("utf-8", "replace").strip(), []).append(crate["name"])
    heading = "edgelife is built with Rust's standard library (MIT OR Apache-2.0), SQLite (public domain), and:"
    notices = [f"==== {', '.join(names)}\n\n{text}" for text, names in owners.items()]
    return "\n\n".join([heading, "\n".join(crates), *notices]).encode() + b"\n"


def project_files(*patterns: str) -> Files:
    paths = [path for pattern in patterns for path in sorted(ROOT.glob(pattern)) if path.is_file()]
    return {path.relative_to(ROOT).as_posix(): path.read_bytes() for path in paths}


def shared_files(target: str) -> Files:
    hooks = [f"hooks/{name}/*" for name in ("freecad", "fusion", "linuxcnc", "systemd")]
    files = project_files("README.md", "LICENSE-*", "docs/*", "fixtures/*", "machine-profiles/*", "grammars/*", *hooks)
    # The manual links to these.
    return files | project_files("examples/*", "src/model/tables/*") | {"THIRD-PARTY.txt": licences(target)}


def as_zip(files: Files) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name, time.gmtime(DATE)[:6])
            entry.external_attr = mode_of(name) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def as_tar(files: Files) -> bytes:
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w") as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size, entry.mtime, entry.mode = len(content), DATE, mode_of(name)
            archive.addfile(entry, io.BytesIO(content))
    return gzip.compress(packed.getvalue(), mtime=DATE)


def mode_of(name: str) -> int:
    return 0o755 if Path(name).name in ("edgelife", "edgelife.exe", "edgelife-filter") else 0o644


def windows_zip() -> bytes:
    # The batch files look for edgelife.exe beside themselves.
    scripts = {Path(name).name: content for name, content in project_files("hooks/windows/*").items()}
    return as_zip({"edgelife.exe": compile_for_windows()} | scripts | shared_files(WINDOWS))


def linux_archive() -> bytes:
    target = output_of("rustc", "--print", "host-tuple").strip()
    return as_tar({"edgelife": compile_command("cargo", "linux")} | shared_files(target))


def save(path: Path, content: bytes) -> None:
    checksum = f"{hashlib.sha256(content).hexdigest()}  {path.name}\n".encode()
    for place, data in [(path, content), (path.with_name(f"{path.name}.sha256"), checksum)]:
        staged = place.with_name(f".{place.name}.tmp")
        staged.write_bytes(data)
        staged.replace(place)
        print(place)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["windows", "linux"], help="build just this one")
    parser.add_argument("--out", type=Path, default=ROOT / "dist", help="the folder for the archives")
    arguments = parser.parse_args()
    if platform.system() != "Linux":
        sys.exit("Both archives are built on Linux. Elsewhere, `cargo install --path .` builds the command.")
    version = tomllib.loads((ROOT / "Cargo.toml").read_text("utf-8"))["package"]["version"]
    arguments.out.mkdir(parents=True, exist_ok=True)
    if arguments.only != "linux":
        save(arguments.out / f"edgelife-{version}-windows-x86_64.zip", windows_zip())
    if arguments.only != "windows":
        save(arguments.out / f"edgelife-{version}-linux-{platform.machine()}.tar.gz", linux_archive())


if __name__ == "__main__":
    main()
