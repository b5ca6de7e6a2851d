"""The Windows zip under Wine."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from archives import TESTS, ArchiveCase, Ran, run

LATHE = "-m doosan-lynx-2100"
REWRITTEN = "G96 S174 M03(EL= S280 TO S174)"
WATCH = f"watch in --out-dir send --rejected rejected {LATHE} --job fixtures\\shaft.job.yaml --settle 0.1 --once"


def windows(path: Path) -> str:
    return "Z:" + str(path).replace("/", "\\")


class WineCase(ArchiveCase):
    prefix: Path
    wine: dict[str, str]

    @classmethod
    def setUpClass(cls) -> None:
        cls.prefix = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.wine = {"WINEPREFIX": str(cls.prefix), "WINEDEBUG": "-all", "LC_ALL": "C.UTF-8"}
        subprocess.run(["wineserver", "--persistent"], env=os.environ | cls.wine, check=True)
        cls.addClassCleanup(run, "sh", "-c", "wineserver --kill; wineserver --wait", folder=cls.prefix, **cls.wine)
        run("wineboot", folder=cls.prefix, **cls.wine).check_returncode()
        system = cls.prefix / "drive_c/windows/system32"
        if not (system / "bcryptprimitives.dll").exists():
            cls.compile("process-prng.c", system / "bcryptprimitives.dll", "-shared")
        cls.compile("hold.c", system / "hold.exe")

    @classmethod
    def compile(cls, source: str, output: Path, *flags: str) -> None:
        subprocess.run(["x86_64-w64-mingw32-gcc", "-Wall", "-Werror", *flags, TESTS / source, "-o", output], check=True)

    def setUp(self) -> None:
        self.folder = self.unpack("*-windows-*.zip")
        self.posted = (self.folder / "fixtures/shaft.nc").read_bytes()

    def cmd(self, line: str, **environment: str) -> Ran:
        """Runs a line as it would be typed. Wine would requote one that was given as its own arguments."""
        script = self.prefix / "line.bat"
        script.write_text(f"@{line}\r\n")
        return run("wine", "cmd", "/c", windows(script), folder=self.folder, **self.wine, **environment)

    def edgelife(self, arguments: str, code: int = 0) -> Ran:
        return self.assert_code(self.cmd(f"edgelife.exe {arguments}"), code)

    def post(self, name: str) -> Path:
        """The shaft, with its job beside it."""
        program = self.folder / name
        program.parent.mkdir(parents=True, exist_ok=True)
        program.write_bytes(self.posted)
        shutil.copy(self.folder / "fixtures/shaft.job.yaml", program.with_suffix(".job.yaml"))
        return program

    def assert_replaced(self, program: Path) -> None:
        self.assertIn(REWRITTEN, program.read_text())
        self.assertEqual(Path(f"{program}.bak").read_bytes(), self.posted)
        self.assertEqual(list(program.parent.glob(".edgelife-*")), [])

    @contextmanager
    def held(self, name: str, access: str = "read", milliseconds: int = 0) -> Iterator[None]:
        command, pipe = ["wine", "hold.exe", name, access, str(milliseconds)], subprocess.PIPE
        env = os.environ | self.wine
        with subprocess.Popen(command, cwd=self.folder, env=env, stdin=pipe, stdout=pipe, stderr=pipe) as holder:
            assert holder.stdout
            self.assertEqual(holder.stdout.readline().strip(), b"held")
            yield
