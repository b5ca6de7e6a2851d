"""The Linux archive, and what both archives hold."""

import re

from archives import ArchiveCase, readme_command, run


class Linux(ArchiveCase):
    def test_the_readmes_example_runs_with_no_rust(self) -> None:
        folder = self.unpack("*-linux-*.tar.gz")
        self.assert_code(
            run("/bin/sh", "-c", readme_command(folder, "./edgelife optimize"), folder=folder, PATH="/nowhere")
        )
        self.assertIn("G96 S174 M03(EL= S280 TO S174)", (folder / "shaft.new.nc").read_text())
        self.assertIn("</html>", (folder / "shaft.html").read_text())

    def test_each_has_the_hooks_and_a_manual_whose_links_work(self) -> None:
        for pattern in ("*-linux-*.tar.gz", "*-windows-*.zip"):
            folder = self.unpack(pattern)
            self.assertTrue((folder / "hooks/fusion/edgelife.js").is_file())
            self.assertIn("rusqlite", (folder / "THIRD-PARTY.txt").read_text())
            self.assertEqual(list(folder.rglob("*.dll")) + list(folder.rglob("tests")), [])
            pages = list(folder.rglob("*.md"))
            self.assertGreater(len(pages), 10)
            for page in pages:
                for link in re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8")):
                    self.assertTrue((page.parent / link).exists(), f"{link} in {page.name}")
