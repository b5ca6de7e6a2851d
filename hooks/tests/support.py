import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

import yaml

HOOKS = Path(__file__).resolve().parent.parent
FIXTURES = HOOKS.parent / "fixtures"
BINARY = os.environ["EDGELIFE"]
POSTED = (FIXTURES / "pocket.nc").read_text()
REFUSED = POSTED.replace("G0 Z1.", "GO Z1.")
OLD_FACTS = "# Written by the edgelife hook, last week\ntools: {99: {diameter: 3}}\n"


def run(*command: str | Path, **environment: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        command, env=os.environ | environment, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=120
    )


class HookCase(unittest.TestCase):
    """A posted program and its job, under names that need quoting."""

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="jobs (R&D) ")))
        self.program = self.folder / "pocket 2.nc"
        self.program.write_text(POSTED)
        self.job = self.folder / "pocket 2.job.yaml"
        shutil.copy(FIXTURES / "pocket.job.yaml", self.job)
        self.cam = self.folder / "pocket 2.cam.yaml"

    def write_shop_file(self, machine: str = "generic-mill") -> None:
        (self.folder / "edgelife.yaml").write_text(f"machine: {machine}\n")

    def report_on_a_full_disk(self) -> Path:
        report = self.folder / "report.txt"
        report.symlink_to("/dev/full")
        return report

    def facts(self) -> dict[str, Any]:
        text = self.cam.read_text("utf-8")
        self.assertRegex(text, r"\A# Written by the edgelife hook.*replaces it.*NAME\.job\.yaml")
        facts: dict[str, Any] = yaml.safe_load(text)
        self.assertEqual(facts["version"], 1)
        return facts

    def read_report(self, path: Path) -> dict[str, Any]:
        report: dict[str, Any] = json.loads(path.read_text("utf-8"))
        return report

    def assert_rewritten(self, text: str, original: str = POSTED) -> None:
        self.assertIn("(EDGELIFE ", text)
        old, new = self.folder / "old.nc", self.folder / "new.nc"
        old.write_text(original)
        new.write_text(text)
        verdict = run(BINARY, "verify", old, new, "--machine", "generic-mill", "--job", self.job)
        self.assertEqual(verdict.returncode, 0, verdict.stdout + verdict.stderr)

    def assert_replaced(self) -> None:
        self.assert_rewritten(self.program.read_text())
        self.assertEqual(Path(f"{self.program}.bak").read_text(), POSTED)
