"""The archives as a user gets them: checked, and unpacked in an empty folder."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

TESTS = Path(__file__).resolve().parent
DIST = Path(os.environ["EDGELIFE_DIST"]).resolve()
Ran = subprocess.CompletedProcess[str]


def run(*command: str | Path, folder: Path, **environment: str) -> Ran:
    # Wine's own processes would keep a pipe open after the command has ended.
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as errors:
        env = os.environ | environment
        code = subprocess.call(
            command, cwd=folder, env=env, stdin=subprocess.DEVNULL, stdout=out, stderr=errors, timeout=300
        )
        out.seek(0)
        errors.seek(0)
        return Ran(command, code, out.read().decode(errors="replace"), errors.read().decode(errors="replace"))


def readme_command(folder: Path, start: str) -> str:
    [command] = re.findall(rf"^{re.escape(start)} .*", (folder / "README.md").read_text("utf-8"), re.MULTILINE)
    return str(command)


class ArchiveCase(unittest.TestCase):
    def assert_code(self, ran: Ran, code: int = 0) -> Ran:
        self.assertEqual(ran.returncode, code, f"{ran.args}\n{ran.stdout}\n{ran.stderr}")
        return ran

    def unpack(self, pattern: str) -> Path:
        """Into a folder whose name needs quoting."""
        [archive] = DIST.glob(pattern)
        self.assert_code(run("sha256sum", "--check", f"{archive.name}.sha256", folder=DIST))
        folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="R&D (x86) ")))
        unpacker = ["unzip", "-q"] if archive.suffix == ".zip" else ["tar", "-xzf"]
        self.assert_code(run(*unpacker, archive, folder=folder))
        return folder
