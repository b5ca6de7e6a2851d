"""edgelife.exe and its batch files, under Wine."""

import json
import os
import subprocess
import time
from pathlib import Path
from xml.etree import ElementTree

from archives import readme_command, run
from wine import LATHE, REWRITTEN, WATCH, WineCase, windows


class Command(WineCase):
    def test_the_readmes_example_gives_the_same_bytes_as_on_linux(self) -> None:
        linux = self.unpack("*-linux-*.tar.gz")
        self.assert_code(self.cmd(readme_command(self.folder, r".\edgelife.exe optimize")))
        self.assert_code(run("sh", "-c", readme_command(linux, "./edgelife optimize"), folder=linux))
        self.assertIn(REWRITTEN, (self.folder / "shaft.new.nc").read_text())
        rail = "optimize fixtures/rail.nc -m haas-vf2 --objective time --feed-rise 20 --split-moves -o rail.new.nc"
        self.edgelife(rail)
        self.assert_code(run("./edgelife", *rail.split(), folder=linux))
        for name in ("shaft.new.nc", "shaft.html", "rail.new.nc"):
            self.assertEqual((self.folder / name).read_bytes(), (linux / name).read_bytes(), name)

    def test_it_needs_only_libraries_that_windows_has(self) -> None:
        listing = self.assert_code(run("x86_64-w64-mingw32-objdump", "-p", "edgelife.exe", folder=self.folder)).stdout
        libraries = [line.split()[-1].lower() for line in listing.splitlines() if "DLL Name" in line]
        self.assertIn("kernel32.dll", libraries)
        self.assertEqual([name for name in libraries if name.startswith("lib")], [])

    def test_in_place_keeps_the_attributes(self) -> None:
        program = self.post("nc/shaft.nc")
        self.assert_code(self.cmd(r"attrib +h nc\shaft.nc"))
        self.edgelife(rf"optimize nc\SHAFT.NC {LATHE} --in-place -q")
        self.assertRegex(self.cmd(r"attrib nc\shaft.nc").stdout, r"^[ A]*H")
        self.assertEqual(len(list(program.parent.iterdir())), 3)
        self.assertIn(REWRITTEN, self.cmd(r"type nc\shaft.nc").stdout)

    def test_a_file_that_is_held_for_a_moment_is_replaced(self) -> None:
        program = self.post("shaft.nc")
        with self.held("shaft.nc", milliseconds=1500):
            self.edgelife(f"optimize shaft.nc {LATHE} --in-place -q")
        self.assert_replaced(program)

    def test_a_file_that_stays_held_is_left_beside_its_reason(self) -> None:
        program = self.post("shaft.nc")
        with self.held("shaft.nc"):
            self.edgelife(f"optimize shaft.nc {LATHE} --in-place -q", 2)
        self.assertEqual(program.read_bytes(), self.posted)
        self.assertIn("has the file open", Path(f"{program}.edgelife-error.txt").read_text())

    def test_a_wildcard(self) -> None:
        programs = [self.post(name) for name in ("nc files/a.nc", "nc files/B.NC")]
        self.assertIn("2 programs", self.edgelife(f'optimize "nc files\\*.nc" {LATHE} --in-place').stdout)
        for program in programs:
            self.assert_replaced(program)
        self.assertIn("6 programs", self.cmd(rf"cd fixtures && ..\edgelife.exe budget *.nc {LATHE}").stdout)

    def test_unc_paths_and_long_paths(self) -> None:
        share = self.prefix / "dosdevices/unc/server/share"
        share.parent.mkdir(parents=True)
        share.symlink_to(self.folder)
        deep = "\\".join(["a-long-folder-name" * 4] * 4)
        for name, typed in [("on-share", r"\\server\share\on-share"), (deep.replace("\\", "/"), deep)]:
            program = self.post(f"{name}/shaft.nc")
            self.edgelife(rf"optimize {typed}\*.nc {LATHE} --in-place -q --report {typed}\report.json")
            self.assert_replaced(program)
            self.edgelife(rf"ledger record {typed}\shaft.nc {LATHE} --parts 3 --ledger {typed}\shop.ledger")
            self.assertTrue((program.parent / "shop.ledger").is_file())

    def test_an_output_in_another_letter_case_is_the_input(self) -> None:
        self.post("shaft.nc")
        for output in ("SHAFT.NC", "Shaft.Job.YAML"):
            self.assertIn("overwrite an input", self.edgelife(f"optimize shaft.nc {LATHE} -o {output}", 2).stderr)
        self.edgelife(f"optimize shaft.nc {LATHE} -o NUL")

    def test_an_error_has_colour_in_windows_terminal_but_not_in_a_classic_console(self) -> None:
        (self.folder / "bad.nc").write_text("G1 X. F-\n")
        for setting, has_colour in [("", False), ("WT_SESSION=1", True)]:
            line = f"env -u NO_COLOR {setting} wine edgelife.exe budget bad.nc {LATHE}"
            shown = run("script", "-qc", line, "/dev/null", folder=self.folder, TERM="xterm", **self.wine).stdout
            self.assertIn("bad.nc", shown)
            self.assertEqual("[36m" in shown, has_colour, shown)

    def test_the_ledger_is_read_on_linux_too(self) -> None:
        for _ in range(2):
            self.edgelife(rf"ledger record fixtures\shaft.nc {LATHE} --parts 20 --ledger shop.ledger")
        self.edgelife(f"ledger change --tool 0303 --worn {LATHE} --ledger shop.ledger")
        shown = self.edgelife("ledger show --json --ledger shop.ledger").stdout
        self.assertEqual(json.loads(shown)["tools"][0]["parts"], 40)
        linux = self.unpack("*-linux-*.tar.gz") / "edgelife"
        self.assertEqual(
            run(linux, "ledger", "show", "--json", "--ledger=shop.ledger", folder=self.folder).stdout, shown
        )


class Watcher(WineCase):
    def log(self) -> list[dict[str, object]]:
        return [json.loads(line) for line in (self.folder / "in/.archive/log.jsonl").read_text().splitlines()]

    def test_once_and_then_a_late_job(self) -> None:
        self.post("in/lathe/SHAFT.NC")
        self.post("in/$RECYCLE.BIN/old.nc")
        self.assert_code(self.cmd(r"attrib +r in\lathe\SHAFT.NC"))
        (self.folder / "in/bad.nc").write_text("G1 X. F-\nM30\n")
        self.edgelife(WATCH)
        self.assertEqual(
            {(line["file"], line["status"]) for line in self.log()},
            {("bad.nc", "rejected"), ("lathe/SHAFT.NC", "published")},
        )
        self.assertIn(REWRITTEN, (self.folder / "send/lathe/SHAFT.NC").read_text())
        self.assertIn("user.DOSATTRIB", os.listxattr(self.folder / "in/.edgelife"))

        (self.folder / "in/lathe/SHAFT.job.yaml").write_text("tools: {1: {locked: true}}\n")
        self.edgelife(WATCH)
        self.assertEqual(os.listdir(self.folder / "send/lathe"), ["SHAFT.NC"])
        self.assertNotIn(REWRITTEN, (self.folder / "send/lathe/SHAFT.NC").read_text())

    def test_a_file_that_is_open_holds_up_only_itself(self) -> None:
        for name in ("in/drip.nc", "in/other.nc", "in/sending.nc"):
            self.post(name)
        (self.folder / "send").mkdir()
        (self.folder / "send/drip.nc").write_text("being fed to the machine")
        with self.held(r"send\drip.nc"), self.held(r"in\sending.nc", "write"):
            self.edgelife(f"{WATCH} --patience 1", 2)
            status = self.edgelife("watch in --status", 2).stdout
        self.assertIn("2 files held up by a fault", status)
        self.assertEqual(sorted(os.listdir(self.folder / "send")), ["drip.nc", "other.nc"])
        self.assertEqual((self.folder / "send/drip.nc").read_text(), "being fed to the machine")
        self.assertTrue((self.folder / "in/drip.nc.edgelife-error.txt").exists())
        self.edgelife(WATCH)
        self.assertEqual(sorted(str(line["file"]) for line in self.log()), ["drip.nc", "other.nc", "sending.nc"])


class PostBatchFile(WineCase):
    def launch(self, arguments: str, code: int, **environment: str) -> str:
        settings = {"EDGELIFE_MACHINE": "doosan-lynx-2100"} | environment
        ran = self.assert_code(self.cmd(f'"{windows(self.folder)}\\edgelife-post.bat" {arguments}', **settings), code)
        return ran.stdout + ran.stderr

    def test_it_rewrites_a_program_for_the_machine_that_is_named(self) -> None:
        profile = self.folder / "lathe 2.yaml"
        profile.write_text("extends: doosan-lynx-2100\n")
        for machine, options in [(windows(profile), ""), ("haas-vf2", LATHE), ("", "")]:
            program = self.post("nc files/shaft 2.nc")
            (program.parent / "edgelife.yaml").write_text("machine: doosan-lynx-2100\n")
            shown = self.launch(f'"{windows(program)}"', 0, EDGELIFE_MACHINE=machine, EDGELIFE_OPTIONS=options)
            self.assertNotIn("any key", shown)
            self.assert_replaced(program)

    def test_a_failure_is_shown_and_held(self) -> None:
        program = self.post("shaft.nc")
        shown = self.launch("shaft.nc", 3, EDGELIFE_OPTIONS="--strict --parts 100000")
        self.assertIn("edgelife did NOT rewrite", shown)
        self.assertIn("any key", shown)
        self.assertEqual(program.read_bytes(), self.posted)

    def test_a_report_that_fails_after_the_rewrite_is_told_as_it_was(self) -> None:
        program = self.post("shaft.nc")
        (self.folder / "report.txt").write_text("open in a viewer")
        with self.held("report.txt"):
            shown = self.launch("shaft.nc", 2, EDGELIFE_OPTIONS="--report report.txt")
        self.assertIn("but then failed", shown)
        self.assertNotIn("NOT", shown)
        self.assert_replaced(program)

    def test_anything_but_one_path_is_turned_down(self) -> None:
        program = self.post("shaft")
        for arguments in ("", "shaft 2.nc"):
            shown = self.launch(arguments, 2, EDGELIFE_NO_PAUSE="1")
            self.assertIn("double quotes", shown)
            self.assertNotIn("any key", shown)
        self.assertEqual(program.read_bytes(), self.posted)


class Service(WineCase):
    def setUp(self) -> None:
        super().setUp()
        # cmd looks in the working folder first. The script pings this computer only to pass the time.
        self.compile("schtasks.c", self.folder / "schtasks.exe")
        (self.folder / "in box").mkdir()

    def script(self, verb: str, code: int, **changes: str) -> tuple[str, list[str]]:
        """Gives what it shows, and how it has called schtasks."""
        settings = {
            "EDGELIFE_INBOX": windows(self.folder / "in box"),
            "EDGELIFE_SEND": windows(self.folder / "send"),
            "EDGELIFE_REJECTED": "rejected",
            "EDGELIFE_MACHINE": "doosan-lynx-2100",
            "EDGELIFE_OPTIONS": "--settle 0.1",
        }
        calls = self.folder / "schtasks.txt"
        calls.write_text("")
        ran = self.assert_code(self.cmd(f"edgelife-service.bat {verb}", **settings | changes), code)
        return ran.stdout + ran.stderr, calls.read_text().splitlines()

    def test_it_installs_a_task_whose_command_watches(self) -> None:
        shown, calls = self.script("install", 2, EDGELIFE_ACCOUNT=r"SHOP\dnc user")
        self.assertIn("NOT running", shown)
        self.assertRegex(calls[0], r"^/create\|/tn\|edgelife-watch\|/xml\|.*\.xml\|/ru\|SHOP\\dnc user\|/rp\|.*\|/f$")
        self.assertEqual(calls[1:], ["/end|/tn|edgelife-watch", "/run|/tn|edgelife-watch"])
        self.assert_code(self.cmd(r"C:\windows\system32\schtasks.exe /create /tn edgelife-watch /xml task.xml /f"))

        task = {
            element.tag.split("}")[1]: element.text for element in ElementTree.parse(self.folder / "task.xml").iter()
        }
        settings = [task[key] for key in ("MultipleInstancesPolicy", "ExecutionTimeLimit", "Interval")]
        self.assertEqual((settings, task["WorkingDirectory"]), (["IgnoreNew", "PT0S", "PT1M"], windows(self.folder)))
        (self.folder / "task.bat").write_text(f"@{task['Command']} {task['Arguments']}\r\n")
        self.post("in box/shaft.nc")
        quiet, env = subprocess.DEVNULL, os.environ | self.wine
        watcher = subprocess.Popen(
            ["wine", "cmd", "/c", "task.bat"], cwd=self.folder, env=env, stdout=quiet, stderr=quiet
        )
        self.addCleanup(watcher.wait, 60)
        self.addCleanup(self.cmd, "taskkill /f /im edgelife.exe")
        deadline = time.monotonic() + 120
        while "1 published" not in self.cmd('edgelife.exe watch "in box" --status').stdout:
            self.assertLess(time.monotonic(), deadline)
        self.assertIn(REWRITTEN, (self.folder / "send/shaft.nc").read_text())
        shown, calls = self.script("restart", 0)
        self.assertIn("has been running", shown)
        self.assertEqual(calls, ["/end|/tn|edgelife-watch", "/run|/tn|edgelife-watch"])

    def test_it_removes_the_task(self) -> None:
        self.assertEqual([call.split("|")[0] for call in self.script("remove", 0)[1]], ["/change", "/end", "/delete"])

    def test_bad_settings_install_nothing_and_a_refusal_is_shown(self) -> None:
        shown, calls = self.script("install", 2, EDGELIFE_MACHINE="no-such-lathe")
        self.assertIn("no-such-lathe", shown)
        self.assertEqual(calls, [])
        self.assertIn("administrator", self.script("install", 1, SCHTASKS_REFUSES="yes")[0])
