"""The review page of both archives, as far as it needs no browser."""

import json
import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.request import ProxyHandler, build_opener

from archives import readme_command
from wine import REWRITTEN, WineCase, windows

DIRECT = build_opener(ProxyHandler({}))


def ask(address: str, request: object) -> dict[str, Any]:
    with DIRECT.open(f"{address}api", json.dumps(request).encode(), timeout=120) as reply:
        return dict(json.load(reply)["answer"] or {})


class Review(WineCase):
    @contextmanager
    def serving(self, command: list[str], folder: Path, **environment: str) -> Iterator[str]:
        """Gives the address. The page's Close button must then end the command."""
        env, quiet = os.environ | environment, subprocess.DEVNULL
        with subprocess.Popen(
            command, cwd=folder, env=env, stdin=quiet, stdout=subprocess.PIPE, stderr=quiet
        ) as server:
            try:
                assert server.stdout
                address = server.stdout.readline().decode().strip()
                self.assertRegex(address, r"^http://127\.0\.0\.1:\d+/[0-9a-f]{32}/$")
                yield address
                ask(address, "quit")
                self.assertEqual(server.wait(60), 0)
            finally:
                server.kill()

    def test_a_program_that_is_dropped_on_the_launcher_is_reviewed_and_saved(self) -> None:
        program = self.post("my parts/shaft (2).nc")
        script = self.prefix / "drop.bat"
        script.write_text('@edgelife-review.bat "my parts\\shaft (2).nc"\r\n')
        command = ["wine", "cmd", "/c", windows(script)]
        with self.serving(command, self.folder, **self.wine, EDGELIFE_REVIEW_OPTIONS="--no-open") as address:
            with DIRECT.open(f"{address}main.js") as page:
                self.assertIn(b"Facts", page.read())
            view = ask(address, {"change": {"field": {"id": "machine.extends", "text": "doosan-lynx-2100"}}})
            view = ask(address, {"save": {"revision": view["revision"], "may_replace": False}})
        saved = program.with_suffix(".new.nc")
        from_page = saved.read_bytes()
        self.assertIn(REWRITTEN, from_page.decode())
        self.assertIn("machine: doosan-lynx-2100", program.with_suffix(".job.yaml").read_text())
        saved.unlink()
        self.assert_code(self.cmd(view["save"]["command"]))
        self.assertEqual(saved.read_bytes(), from_page)

    def test_the_launcher_says_what_to_drop_on_it(self) -> None:
        for argument, said in [("", "Drag one CNC program"), ("gone.nc", "cannot find")]:
            ran = self.cmd(f"edgelife-review.bat {argument}", EDGELIFE_NO_PAUSE="1")
            self.assertIn(said, self.assert_code(ran, 2).stderr)

    def test_the_readmes_page_opens_on_linux_with_no_browser_and_no_rust(self) -> None:
        folder = self.unpack("*-linux-*.tar.gz")
        command = ["/bin/sh", "-c", readme_command(folder, "./edgelife review")]
        with self.serving(command, folder, PATH="/nowhere") as address:
            self.assertGreater(ask(address, "view")["result"]["figures"]["changed_words"], 0)
