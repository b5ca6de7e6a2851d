"""The checks that need no large package, but for those of the Fusion hook."""

import configparser
import os
import runpy
import shlex
import shutil
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from unittest import mock

from support import BINARY, FIXTURES, HOOKS, OLD_FACTS, POSTED, REFUSED, HookCase, run


class FreeCadMock(HookCase):
    items: Sequence[object] = []

    def post(self, text: str | None, filename: str, arguments: str = "", **environment: str) -> str | None:
        def export(_: object, name: str, __: str) -> str | None:
            if text and name != "-":
                Path(name).write_text(text)
            return text

        freecad, self.stock = mock.Mock(), mock.Mock(export=mock.Mock(side_effect=export))
        modules = {"FreeCAD": freecad, "Path.Post.scripts.fanuc_post": self.stock}
        with (
            mock.patch.dict(sys.modules, modules),
            mock.patch.dict(os.environ, {"EDGELIFE_MACHINE": "generic-mill"} | environment),
            mock.patch("importlib.reload", lambda module: module),
        ):
            self.hook = runpy.run_path(str(HOOKS / "freecad/fanuc_edgelife_post.py"))
            returned: str | None = self.hook["export"](self.items, filename, arguments)
        self.shown = "".join(call.args[0] for call in freecad.Console.PrintError.call_args_list)
        self.warned = "".join(call.args[0] for call in freecad.Console.PrintWarning.call_args_list)
        return returned

    def test_rewrites_a_file(self) -> None:
        self.assertEqual(self.post(POSTED, str(self.program)), self.program.read_text())
        self.assert_replaced()
        self.assertEqual(self.shown, "")

    def test_rewrites_text_and_divides_the_arguments(self) -> None:
        self.assert_rewritten(self.post(POSTED, "-", f'--no-header -- --job "{self.job}"') or "")
        self.stock.export.assert_called_once_with([], "-", "--no-header")

    def test_a_failure_is_shown_and_the_program_stays(self) -> None:
        for text, environment, reason in [
            (REFUSED, {}, "Exit code 1"),
            (POSTED, {"EDGELIFE_MACHINE": "no such machine"}, "no such machine"),
            (POSTED, {"EDGELIFE_OPTIONS": '"unclosed'}, "quotation"),
            (POSTED, {"EDGELIFE": str(self.folder / "missing")}, "missing"),
            (POSTED, {"EDGELIFE_OPTIONS": f'--output "{self.folder}/other.nc"'}, "--output"),
        ]:
            for filename in ("-", str(self.program)):
                with self.subTest(reason=reason, filename=filename):
                    self.assertEqual(self.post(text, filename, "", **environment), text)
                    self.assertIn(reason, self.shown)
                    self.assertEqual(self.program.read_text(), POSTED if filename == "-" else text)
                self.program.write_text(POSTED)

    def test_a_report_that_fails_after_the_rewrite_is_told_as_it_was(self) -> None:
        returned = self.post(POSTED, str(self.program), f'-- --report "{self.report_on_a_full_disk()}"')
        self.assertIn("edgelife rewrote the program, but then failed", self.shown)
        self.assertEqual(returned, self.program.read_text())
        self.assert_replaced()

    def test_a_job_is_found_in_any_letter_case_and_an_ignored_one_is_shown(self) -> None:
        job = self.job.rename(self.folder / "POCKET 2.JOB.yaml.txt")
        self.post(POSTED, str(self.program))
        self.assertEqual(self.hook["job_beside"](self.program, []), ["--job", str(job)])
        job.rename(self.folder / "pocket 2.yaml")
        self.post(POSTED, str(self.program))
        self.assertIn("pocket 2.yaml is not read", self.warned)

    def test_a_failed_stock_post_leaves_an_older_file_alone(self) -> None:
        self.assertIsNone(self.post(None, str(self.program)))
        self.assertEqual(self.program.read_text(), POSTED)

    def test_old_facts_that_cannot_be_removed_stop_the_post(self) -> None:
        self.cam.write_text(OLD_FACTS)
        with mock.patch.object(Path, "unlink", side_effect=PermissionError("in use")):
            self.assertRaisesRegex(OSError, "Delete it, and post again", self.post, POSTED, str(self.program))
        self.stock.export.assert_not_called()

    def test_old_facts_go_if_new_ones_cannot_be_gathered(self) -> None:
        self.cam.write_text(OLD_FACTS)
        self.items = [object()]
        self.post(POSTED, str(self.program))
        self.assertIn("runs without FreeCAD's stock and tools", self.warned)
        self.assertEqual(list(self.folder.glob("*.cam.*")), [])
        self.assert_replaced()

    def test_with_no_machine_and_no_shop_file_it_is_a_generic_mill(self) -> None:
        self.post(POSTED, str(self.program), EDGELIFE_MACHINE="")
        self.assert_replaced()

    def test_end_to_end_the_shop_file_names_the_machine(self) -> None:
        self.write_shop_file()
        self.post(POSTED, str(self.program), EDGELIFE_MACHINE="")
        self.assert_replaced()


class LinuxCnc(HookCase):
    # LinuxCNC has no M29, and its X62 needs no point.
    SOURCE = POSTED[: POSTED.index("T4 M6")].replace("X62. F1300.", "X62 F1300 (MSG,ROUGHING)") + "M30\n%\n"

    def load(self, text: str, options: str = "", **environment: str) -> subprocess.CompletedProcess[str]:
        """Starts the filter as AXIS does."""
        program = self.program.with_suffix(".fnc")
        program.write_text(text)
        ini = configparser.ConfigParser()
        ini.read(HOOKS / "linuxcnc/filter.ini")
        self.assertEqual(ini["FILTER"]["PROGRAM_EXTENSION"].split()[0], program.suffix)
        command = f"{ini['FILTER']['fnc']} {options} {shlex.quote(str(program))}"
        environment = {"EDGELIFE_MACHINE": "generic-mill"} | environment
        done = run("sh", "-c", command, PATH=f"{HOOKS / 'linuxcnc'}:{os.environ['PATH']}", **environment)
        self.assertEqual(program.read_text(), text)
        return done

    def interpret(self, text: str) -> list[str]:
        program, tools = self.folder / "loaded.ngc", self.folder / "tools.tbl"
        program.write_text(text)
        tools.write_text("".join(f"T{tool} P{tool}\n" for tool in range(1, 5)))
        done = run("rs274", "-t", tools, "-g", program, HOME=str(self.folder))
        self.assertEqual(done.returncode, 0, done.stderr)
        return [line.split(maxsplit=2)[2] for line in done.stdout.splitlines() if "COMMENT(" not in line]

    def test_rs274_sees_only_feeds_and_speeds_change(self) -> None:
        done = self.load(self.SOURCE)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        old, new = self.interpret(self.SOURCE), self.interpret(done.stdout)
        self.assertIn('MESSAGE("ROUGHING")', new)
        changed = {before.split("(")[0] for before, after in zip(old, new, strict=True) if before != after}
        self.assertEqual(changed, {"SET_FEED_RATE", "SET_SPINDLE_SPEED"})

    def test_the_last_machine_counts(self) -> None:
        done = self.load(self.SOURCE, "--machine generic-mill --annotate mark", EDGELIFE_MACHINE="no such machine")
        self.assertIn("(EDGELIFE", done.stdout, done.stderr)

    def test_a_failure_gives_a_reason_and_no_program(self) -> None:
        for text, options, environment, reason in [
            (self.SOURCE.replace("M30", "o100 call\nM30"), "", {}, "o100 call"),
            (self.SOURCE, "", {"EDGELIFE_MACHINE": "no such machine"}, "no such machine"),
            (self.SOURCE, "", {"EDGELIFE": str(self.folder / "missing")}, "missing"),
            (self.SOURCE, f"--output '{self.folder}/other.nc'", {}, "no program came back"),
        ]:
            with self.subTest(reason=reason):
                done = self.load(text, options, **environment)
                self.assertNotEqual(done.returncode, 0)
                self.assertIn(reason, done.stderr)
                self.assertEqual(done.stdout, "")

    def test_with_no_machine_and_no_shop_file_it_is_a_generic_mill(self) -> None:
        done = self.load(self.SOURCE, EDGELIFE_MACHINE="")
        self.assertEqual(done.returncode, 0, done.stderr)

    def test_end_to_end_the_shop_file_names_the_machine(self) -> None:
        self.write_shop_file()
        done = self.load(self.SOURCE, EDGELIFE_MACHINE="")
        self.assertIn("(EDGELIFE ", done.stdout, done.stderr)


class Batch(HookCase):
    def test_is_ascii_with_cr_lf(self) -> None:
        for name in ("edgelife-post.bat", "edgelife-review.bat", "edgelife-service.bat"):
            self.assertRegex((HOOKS / "windows" / name).read_bytes(), rb"\A([ -~]*\r\n)+\Z")


class Systemd(HookCase):
    UNIT = (HOOKS / "systemd/edgelife-watch.service").read_text()

    def setting(self, key: str) -> list[str]:
        lines = self.UNIT.replace("\\\n", " ").splitlines()
        return [line.partition("=")[2] for line in lines if line.startswith(f"{key}=")]

    def command(self, **changes: str) -> list[str]:
        """ExecStart as systemd expands it, moved to this test's folder."""
        environment = dict(pair.split("=", 1) for pair in self.setting("Environment")) | changes
        [writable] = self.setting("ReadWritePaths")
        command = [BINARY]
        for word in self.setting("ExecStart")[0].split()[1:]:
            if word.startswith("/"):
                folder = self.folder / Path(word).relative_to(writable)
                folder.mkdir()
                command.append(str(folder))
            elif word.startswith("${"):
                command.append(environment[word[2:-1]])
            elif word.startswith("$"):
                command += shlex.split(environment[word[1:]])
            else:
                command.append(word)
        return command

    def test_systemd_accepts_the_unit(self) -> None:
        unit = self.folder / "edgelife-watch.service"
        unit.write_text(self.UNIT.replace("/usr/local/bin/edgelife", f'"{BINARY}"'))
        done = run("systemd-analyze", "verify", unit)
        # An unknown key is only a warning.
        self.assertNotIn(unit.name, done.stderr)
        self.assertEqual(done.returncode, 0, done.stderr)

    def test_its_command_rewrites_a_program_and_stops_cleanly(self) -> None:
        job = shlex.quote(str(FIXTURES / "shaft.job.yaml"))
        command = self.command(EDGELIFE_MACHINE="generic-lathe", EDGELIFE_OPTIONS=f"--job {job}")
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as watcher:
            try:
                shutil.copy(FIXTURES / "shaft.nc", self.folder / "inbox")
                out, deadline = self.folder / "out/shaft.nc", time.monotonic() + 60
                while not out.exists() and watcher.poll() is None and time.monotonic() < deadline:
                    time.sleep(0.1)
                watcher.terminate()
                self.assertEqual(watcher.wait(30), 0)
            finally:
                watcher.kill()
        self.assertIn("(EDGELIFE ", out.read_text())
        archived = [path.read_bytes() for path in (self.folder / "archive").rglob("*.nc")]
        self.assertEqual(archived, [(FIXTURES / "shaft.nc").read_bytes()])

    def test_with_routes_a_mistyped_folder_is_not_rewritten(self) -> None:
        routes = self.folder / "routes.yaml"
        routes.write_text("folders: {mill: {machine: generic-mill}}\n")
        command = self.command(EDGELIFE_OPTIONS=f"--routes {shlex.quote(str(routes))} --once --settle 0.1")
        for name in ("mill", "mlil"):
            (self.folder / "inbox" / name).mkdir()
            shutil.copy(self.program, self.folder / "inbox" / name)
        self.assertIn("no route names a machine for mlil", run(*command).stderr)
        self.assertEqual(os.listdir(self.folder / "out"), ["mill"])

    def test_bad_configuration_is_not_restarted(self) -> None:
        done = run(*self.command(EDGELIFE_MACHINE="no such machine"))
        self.assertIn("no such machine", done.stderr)
        self.assertEqual([str(done.returncode)], self.setting("RestartPreventExitStatus"))
