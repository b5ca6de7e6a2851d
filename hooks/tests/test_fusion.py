"""The Fusion hook, against a mock of the post API."""

import json
import math
from pathlib import Path
from typing import Any

from support import BINARY, FIXTURES, HOOKS, OLD_FACTS, POSTED, REFUSED, HookCase, run

Record = dict[str, Any]
PLATE = {"x": [0, 100], "y": [0, 60], "z": [-20, 0]}
TILTED = [[1, 0, 0], [0, 0, 1], [0, -1, 0]]


def tool(number: int = 1, kind: str = "MILLING_END_FLAT", taper: float = 0, **fields: object) -> Record:
    return {"number": number, "type": f"TOOL_{kind}", "diameter": 12, "taperAngle": math.radians(taper)} | fields


def setup(box: Record = PLATE, kind: str = "box", **more: float) -> Record:
    """The parameters that open a setup."""
    corners = {f"stock-{end}-{axis}": box[axis][at] for axis in "xyz" for at, end in enumerate(("lower", "upper"))}
    sizes = {f"stock-{name.replace('_', '-')}": value for name, value in more.items()}
    return {"job-description": "Setup", "stock-type": kind} | sizes | corners


def operation(cutter: Record | None = None, opens: Record | None = None, box: Record = PLATE, **section: Any) -> Record:
    corners = {
        f"operation:stock{axis.upper()}{end}": box[axis][at] for axis in "xyz" for at, end in enumerate(("Low", "High"))
    }
    parameters = (opens or {}) | corners | section.pop("parameters", {})
    return {"tool": cutter or tool(), "parameters": parameters, "workOffset": 1, "wcs": "G54"} | section


def bar(diameter: float, z: list[float], x: float = 0, y: float = 0) -> Record:
    return {"x": [x - diameter / 2, x + diameter / 2], "y": [y - diameter / 2, y + diameter / 2], "z": z}


class FusionCase(HookCase):
    def post(self, *operations: Record, before: str = "", settings: Record | None = None, **engine: object) -> str:
        post, job = self.folder / "post.cps", self.folder / "cam.json"
        changes = json.dumps({"binary": BINARY, "machine": "generic-mill"} | (settings or {}))
        hook = (HOOKS / "fusion/edgelife.js").read_text()
        post.write_text(f"{before}{hook}Object.assign(edgelifeSettings, {changes})")
        job.write_text(json.dumps({"operations": operations, "workpiece": PLATE, "mode": "interactive"} | engine))
        done = run("node", HOOKS / "tests/fusion-mock.cjs", post, self.program, job)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def gather(self, *operations: Record, offsets: str = "G54", **engine: Any) -> Record:
        """What the hook hands over for a program that uses these offsets."""
        self.program.write_text(f"%\n{offsets}\nM30\n%\n")
        self.assertEqual(self.post(*operations, settings={"binary": "true"}, **engine), "")
        return self.facts()


class Running(FusionCase):
    def test_rewrites_in_silence(self) -> None:
        self.assertEqual(self.post(), "")
        self.assert_replaced()

    def test_the_posts_own_handler_runs_once_and_first(self) -> None:
        shown = self.post(
            before='function onTerminate() { warning(loadText(getOutputPath(), "utf-8")); } // no line end'
        )
        self.assertEqual(shown, f"warning: {POSTED}\n")
        self.assert_replaced()

    def test_a_failure_is_shown_and_the_program_stays(self) -> None:
        for text, settings, reason in [
            (REFUSED, {}, "Exit code 1"),
            (POSTED, {"machine": "no such machine"}, "Exit code 2"),
            (POSTED, {"options": "--no-such-option"}, "Exit code 2"),
            (POSTED, {"binary": str(self.folder / "missing")}, "ENOENT"),
            (POSTED[: POSTED.index("M29")], {}, "may not be complete"),
        ]:
            with self.subTest(reason=reason, settings=settings):
                self.program.write_text(text)
                shown = self.post(settings=settings)
                self.assertIn("alert: edgelife did NOT", shown)
                self.assertIn(reason, shown)
                self.assertEqual(self.program.read_text(), text)

    def test_a_report_that_fails_after_the_rewrite_is_told_as_it_was(self) -> None:
        shown = self.post(settings={"options": f'--report "{self.report_on_a_full_disk()}"'})
        self.assertIn(f"alert: edgelife rewrote {self.program}, but then failed", shown)
        self.assertIn("report.txt", Path(f"{self.program}.edgelife-error.txt").read_text())
        self.assert_replaced()

    def test_it_names_no_note_that_does_not_exist(self) -> None:
        shown = self.post(settings={"binary": "false"})
        self.assertIn("It is still the original", shown)
        self.assertNotIn("edgelife-error.txt", shown)

    def test_the_program_stays_under_strict_too(self) -> None:
        self.assertIn("Exit code 3", self.post(settings={"options": "--strict --objective parts --parts 100000"}))
        self.assertEqual(self.program.read_text(), POSTED)
        self.assertIn("--strict", Path(f"{self.program}.edgelife-error.txt").read_text())

    def test_an_unattended_post_opens_no_dialog(self) -> None:
        self.program.write_text(REFUSED)
        shown = self.post(mode="batch")
        self.assertIn("warning: edgelife did NOT", shown)
        self.assertNotIn("alert:", shown)

    def test_no_machine_is_passed_if_none_is_set(self) -> None:
        self.assertNotIn("--machine", self.post(settings={"machine": ""}))
        self.assertIn("no machine is named", Path(f"{self.program}.edgelife-error.txt").read_text())

    def test_the_posts_other_handlers_get_their_arguments(self) -> None:
        before = """function onOpen() { warning("open"); }
            function onParameter(name, value) { if (name == "stock-type") warning(value); }
            function onSection() { warning("section"); }"""
        shown = self.post(operation(opens=setup()), before=before, settings={"binary": "true"})
        self.assertEqual(shown, "warning: open\nwarning: box\nwarning: section\n")


class Tools(FusionCase):
    def test_each_type_has_its_kind_and_shape(self) -> None:
        turning = {"diameter": 0, "numberOfFlutes": 1, "noseRadius": 0.8}
        cases: list[tuple[Record, Record]] = [
            (tool(), {"kind": "end-mill", "corner_radius": 0}),
            (tool(taper=3), {"kind": "form-mill"}),
            (tool(kind="MILLING_END_BULLNOSE", cornerRadius=2), {"kind": "end-mill", "corner_radius": 2}),
            (tool(kind="MILLING_END_BULLNOSE"), {"kind": "form-mill"}),
            (tool(kind="MILLING_END_BULLNOSE", cornerRadius=7), {"kind": "form-mill"}),
            (tool(kind="MILLING_END_BALL"), {"kind": "ball-mill", "corner_radius": 6}),
            (tool(kind="MILLING_FACE", cornerRadius=0.8), {"kind": "face-mill", "corner_radius": 0.8}),
            (tool(kind="MILLING_FACE", taper=15), {"kind": "face-mill", "corner_radius": 0, "lead_angle": 75}),
            (tool(kind="MILLING_FACE", taper=85), {"kind": "form-mill"}),
            (tool(kind="MILLING_CHAMFER", taper=45), {"kind": "chamfer-mill"}),
            (tool(kind="MILLING_SLOT"), {"kind": "slot-mill", "corner_radius": 0}),
            (tool(kind="MILLING_DOVETAIL", taper=30), {"kind": "slot-mill"}),
            (tool(kind="MILLING_LOLLIPOP"), {"kind": "slot-mill"}),
            (tool(kind="MILLING_THREAD"), {"kind": "thread"}),
            (tool(kind="MILLING_RADIUS", cornerRadius=3), {"kind": "form-mill"}),
            (tool(kind="OF_A_LATER_FUSION"), {"kind": "form-mill"}),
            (tool(kind="DRILL", taper=118), {"kind": "drill", "point_angle": 118}),
            (tool(kind="DRILL", taper=180), {"kind": "drill", "point_angle": 180}),
            (tool(kind="DRILL_SPOT", taper=90), {"kind": "spot-drill", "point_angle": 90}),
            (tool(kind="COUNTER_SINK", taper=45), {"kind": "spot-drill"}),
            (tool(kind="DRILL_CENTER", taper=60), {"kind": "step-drill"}),
            (tool(kind="COUNTER_BORE"), {"kind": "step-drill"}),
            (tool(kind="TAP_LEFT_HAND"), {"kind": "tap"}),
            (tool(kind="TAP_RIGHT_HAND"), {"kind": "tap"}),
            (tool(kind="REAMER"), {"kind": "ream"}),
            (tool(kind="BORING_BAR"), {"kind": "bore"}),
            (tool(kind="PROBE", numberOfFlutes=1, material="MATERIAL_HSS"), {"kind": "probe"}),
            (tool(kind="TURNING_GENERAL") | turning, {"kind": "turn", "nose_radius": 0.8}),
            (tool(kind="TURNING_BORING") | turning, {"kind": "bore", "nose_radius": 0.8}),
            (
                tool(kind="TURNING_GROOVING", grooveWidth=3) | turning,
                {"kind": "groove", "nose_radius": 0.8, "width": 3},
            ),
            (tool(kind="TURNING_THREADING") | turning, {"kind": "thread"}),
            (tool(kind="TURNING_CUSTOM") | turning, {"kind": "other"}),
        ]
        tools = self.gather(*(operation(case | {"number": at}) for at, (case, _) in enumerate(cases, 1)))["tools"]
        for number, (case, keys) in enumerate(cases, 1):
            with self.subTest(tool=case):
                self.assertEqual(tools[number], keys | ({"diameter": 12} if case["diameter"] else {}))

    def test_sizes_are_plain_decimals_and_in_range(self) -> None:
        cutter = tool(diameter=0.2499999962, cornerRadius=1e-7, numberOfFlutes=3, fluteLength=0.00005, bodyLength=1.5)
        facts = self.gather(operation(cutter), operation(tool(2, diameter=41, numberOfFlutes=201)), unit="IN")
        self.assertEqual(facts["units"], "inch")
        self.assertEqual(facts["tools"][2], {"kind": "end-mill", "corner_radius": 0})
        expected = "diameter: 0.25, flutes: 3, corner_radius: 0, flute_length: 0.00005, stick_out: 1.5}"
        self.assertIn(expected, self.cam.read_text())

    def test_names_stay_text(self) -> None:
        names = ["no", "1e3", 'Fräser 1/2" \\n: {x} # y', "фреза 端铣刀 🔧"]
        operations = [operation(tool(at, description=name)) for at, name in enumerate(names, 1)]
        tools = self.gather(*operations, operation(tool(9, comment="a\nb\ud800")))["tools"]
        self.assertEqual([keys["name"] for keys in tools.values()], [*names, "a b?"])
        self.assertTrue(self.cam.read_bytes().isascii())

    def test_only_hss_and_carbide_are_substrates(self) -> None:
        tools = self.gather(
            operation(tool(1, material="MATERIAL_HSS")),
            operation(tool(2, material="MATERIAL_CARBIDE")),
            operation(tool(3, "TURNING_GENERAL"), parameters={"operation:tool_material": "carbide"}),
            operation(tool(4)),
            operation(tool(5, material="MATERIAL_TI_COATED"), parameters={"operation:tool_material": "ti coated"}),
        )["tools"]
        self.assertEqual([keys.get("substrate") for keys in tools.values()], ["hss", "carbide", "carbide", None, None])

    def test_a_number_with_two_tools_has_neither(self) -> None:
        cutters = [tool(7), tool(3), tool(7, diameter=10), tool(3), tool(0)]
        self.assertEqual(list(self.gather(*map(operation, cutters))["tools"]), [3])

    def test_compensation_is_given_if_all_operations_agree(self) -> None:
        kinds = [["control", "computer"], ["wear", "off"], ["control", "wear"], ["inverseWear"], ["computer"]]
        operations = [
            operation(tool(number), parameters={"operation:compensationType": kind})
            for number, own in enumerate(kinds, 1)
            for kind in own
        ]
        tools = self.gather(*operations)["tools"]
        self.assertEqual([keys.get("compensation") for keys in tools.values()], ["radius", "wear", None, None, None])

    def test_a_blade_that_parts_off_is_a_parting_tool(self) -> None:
        blade = tool(5, "TURNING_GROOVING", grooveWidth=3)
        facts = self.gather(operation(blade), operation(blade, parameters={"operation-strategy": "turningPart"}))
        self.assertEqual(facts["tools"], {5: {"kind": "part", "width": 3}})


class Setups(FusionCase):
    def stock(self, box: Record, kind: str, lathe: bool = False, **sizes: float) -> object:
        facts = self.gather(operation(opens=setup(box, kind, **sizes), box=box), workpiece=box, lathe=lathe)
        return facts["setups"][0].get("stock")

    def test_stock_on_a_mill(self) -> None:
        upright, lying = bar(50, [-30, 1], x=10, y=-5), {"x": [0, 80], "y": [-25, 25], "z": [-50, 0]}
        standing = {"diameter": 50, "x": 10, "y": -5, "z": [-30, 1]}
        self.assertEqual(self.stock(PLATE, "box"), PLATE)
        self.assertEqual(self.stock(PLATE, "custom"), PLATE)
        self.assertEqual(self.stock(upright, "cylinder", diameter=50), standing)
        self.assertEqual(self.stock(upright, "tube", diameter=50, diameter_inner=20), standing)
        self.assertEqual(self.stock(lying, "cylinder", diameter=50), lying)
        self.assertEqual(self.stock(bar(50, [-50, 0]), "cylinder", diameter=50), bar(50, [-50, 0]))
        self.assertIsNone(self.stock(PLATE | {"z": [0, 0]}, "box"))

    def test_stock_on_a_lathe(self) -> None:
        box, solid = bar(50, [-129, 1]), {"diameter": 50, "length": 130, "face_z": 1}
        self.assertEqual(self.stock(box, "cylinder", True, diameter=50), solid)
        self.assertEqual(self.stock(box, "tube", True, diameter=50, diameter_inner=20), solid | {"bore": 20})
        self.assertIsNone(self.stock(box, "box", True))
        self.assertIsNone(self.stock(bar(50, [-129, 1], x=4), "cylinder", True, diameter=50))

    def test_stock_is_in_the_programs_units_whatever_the_parameters_are_in(self) -> None:
        inches, mm = bar(2, [-1, 0]), bar(50.8, [-25.4, 0])
        for box, diameter in ((inches, 2), (mm, 50.8)):
            only = operation(opens=setup(box, "cylinder", diameter=diameter), box=box)
            [entry] = self.gather(only, workpiece=inches, unit="IN")["setups"]
            self.assertEqual(entry["stock"], {"diameter": 2, "x": 0, "y": 0, "z": [-1, 0]})

    def test_setups_ordered_by_tool_come_once_each_in_program_order(self) -> None:
        second = PLATE | {"z": [-15, 5]}
        operations = [
            entry
            for number in (1, 2)
            for entry in (
                operation(tool(number), setup(), workOffset=9, wcs="G154 P3"),
                operation(tool(number), setup(second), second, workOffset=2, wcs="G55"),
            )
        ]
        expected = [{"work_offset": "G154 P3", "stock": PLATE}, {"work_offset": "G55", "stock": second}]
        self.assertEqual(self.gather(*operations, offsets="G154P03\nG55\nG154P03\nG55")["setups"], expected)

    def test_no_stock_is_given_where_it_may_stand_elsewhere(self) -> None:
        shifted = PLATE | {"x": [-50, 50]}
        for why, later in {
            "a tilted plane": operation(workPlane=TILTED),
            "a plane turned about Z": operation(workPlane=[[0, 1, 0], [-1, 0, 0], [0, 0, 1]]),
            "another origin": operation(workOrigin=[5, 0, 0]),
            "a moved WCS": operation(wcsOrigin=[0, 0, 5]),
            "a turned WCS": operation(wcsPlane=TILTED),
            "a dynamic WCS": operation(dynamicOrigin=[0, 5, 0]),
            "the post's own rotation": operation(rotation=TILTED),
            "the post's own shift": operation(translation=[1, 0, 0]),
            "five axes": operation(multiAxis=True),
            "a wrapped path": operation(axisSubstitution=True),
            "the sub-spindle": operation(spindle="SPINDLE_SECONDARY"),
            "an operation with other stock": operation(box=shifted),
            "a second setup under one offset": operation(opens=setup(shifted), box=shifted),
        }.items():
            with self.subTest(why):
                self.assertEqual(self.gather(operation(opens=setup()), later)["setups"], [{"work_offset": "G54"}])
        self.assertEqual(self.gather(operation(opens=setup()), workpiece=shifted)["setups"], [{"work_offset": "G54"}])

    def test_a_pattern_has_stock_only_as_one_piece_on_each_fixture(self) -> None:
        first = operation(opens=setup(), patternId=4)
        for copy, offsets, stocks in [
            (operation(patternId=4, start=[120, 0, 0]), "G54", [None]),
            (operation(patternId=4, start=[120, 0, 0], workOffset=2, wcs="G55"), "G54 G55", [None, None]),
            (operation(patternId=4, workOffset=2, wcs="G55"), "G54 G55", [PLATE, PLATE]),
        ]:
            setups = self.gather(first, copy, offsets=offsets)["setups"]
            self.assertEqual([entry.get("stock") for entry in setups], stocks)

    def test_an_offset_counts_only_as_the_program_writes_it(self) -> None:
        for numbers, wcs, program, codes in [
            ([0], "0", "G54", ["G54"]),
            ([2, 1], "", "G55\nG54", ["G55", "G54"]),
            ([6, 9], "", "G59\nG54.1 P3", ["G59", "G54.1 P3"]),
            ([9], "", "G154 P3", ["G154 P3"]),
            ([1, 2], "", "G55\nG54", []),
            ([7], "", "G110", []),
            ([1], "", "G55 (G54)", []),
            ([1], "G54", "G54.4 P1", []),
            ([2], "G55", "G54\nG55", ["G55"]),
        ]:
            with self.subTest(program=program, wcs=wcs):
                operations = [operation(opens=setup(), workOffset=number, wcs=wcs) for number in numbers]
                setups = self.gather(*operations, offsets=program).get("setups", [])
                self.assertEqual([entry["work_offset"] for entry in setups], codes)


class File(FusionCase):
    def test_its_own_file_is_replaced_and_the_job_is_not_touched(self) -> None:
        job = self.job.read_bytes()
        self.cam.write_text(OLD_FACTS, "utf-8-sig")
        self.assertEqual(list(self.gather(operation())["tools"]), [1])
        self.assertEqual(self.job.read_bytes(), job)
        self.assertEqual(list(self.folder.glob("*.tmp")), [])

    def test_a_persons_file_stays(self) -> None:
        self.cam.write_text("version: 1\n")
        self.assertIn("is not the hook's own", self.post(operation()))
        self.assertEqual(self.cam.read_text(), "version: 1\n")
        self.assert_replaced()

    def test_old_facts_go_whatever_fails(self) -> None:
        for text, fails, reason in [
            (POSTED, "getWorkpiece", "runs without Fusion's stock and tools"),
            (POSTED, "write", "runs without Fusion's stock and tools"),
            (POSTED, "moveFile", "runs without Fusion's stock and tools"),
            (POSTED[:100], "", "may not be complete"),
        ]:
            with self.subTest(fails=fails):
                self.program.write_text(text)
                self.cam.write_text(OLD_FACTS)
                self.assertIn(reason, self.post(operation(opens=setup()), fails=fails))
                self.assertEqual(list(self.folder.glob("*.cam.*")), [])
                self.assertEqual("(EDGELIFE " in self.program.read_text(), text == POSTED)

    def test_old_facts_that_cannot_be_removed_stop_the_post(self) -> None:
        self.cam.write_text(OLD_FACTS)
        self.assertRegex(self.post(operation(), fails="remove"), "^error: .*Delete it, and post again")
        self.assertEqual(self.program.read_text(), POSTED)

    def test_the_manual_shows_what_it_writes(self) -> None:
        cutter = tool(7, description="12 rougher", numberOfFlutes=3, fluteLength=26, material="MATERIAL_CARBIDE")
        box = bar(50, [-30, 1])
        second = operation(cutter, setup(box, "cylinder", diameter=50), box, workOffset=2, wcs="G55")
        self.gather(operation(cutter, setup()), second, offsets="G54 G55")
        self.assertIn(self.cam.read_text(), (HOOKS.parent / "docs/hooks.md").read_text())

    def test_its_name(self) -> None:
        (self.folder / "v1.2").mkdir()
        for program, name in [("a.b.NC", "a.b"), ("O1000", "O1000"), ("O1000.1", "O1000.1")]:
            self.program, self.cam = self.folder / "v1.2" / program, self.folder / "v1.2" / f"{name}.cam.yaml"
            self.assertEqual(list(self.gather(operation())["tools"]), [1])


class EndToEnd(FusionCase):
    def report(self, *operations: Record, machine: str, **engine: Any) -> Record:
        self.write_shop_file(machine)
        self.job.write_text("material: steel-45\ngrade: coated-carbide\ntools: {2: {diameter: 8}}\n")
        report = self.folder / "report.json"
        self.assertEqual(
            self.post(*operations, settings={"machine": "", "options": f'--report "{report}"'}, **engine), ""
        )
        return self.read_report(report)

    def test_a_mill_with_every_kind_of_tool(self) -> None:
        cutters = [
            tool(1, description='Fräser 1/2" 🔧', numberOfFlutes=4, fluteLength=26, bodyLength=40),
            tool(2, diameter=7.9, material="MATERIAL_CARBIDE"),
            tool(3, "DRILL", 118, diameter=6.8, material="MATERIAL_HSS"),
            tool(4, "TAP_RIGHT_HAND", diameter=8),
            *(
                tool(number, kind, 45)
                for number, kind in enumerate(
                    ("MILLING_FACE", "MILLING_CHAMFER", "DRILL_SPOT", "DRILL_CENTER", "NEW"), 5
                )
            ),
        ]
        report = self.report(*(operation(cutter, setup()) for cutter in cutters), machine="generic-mill")
        self.assertEqual(report["stock"][0]["source"], "cam")
        self.assertEqual([entry["sources"]["diameter"] for entry in report["tools"]], ["cam", "job", "cam", "cam"])
        self.assertEqual(report["tools"][0]["name"], 'Fräser 1/2" 🔧')

    def test_a_lathe(self) -> None:
        self.program.write_text((FIXTURES / "shaft.nc").read_text().replace("G21 G40", "G21 G54 G40"))
        box = bar(50, [-129, 1])
        only = operation(tool(1, "TURNING_GENERAL", noseRadius=0.8), setup(box, "cylinder", diameter=50), box)
        report = self.report(only, machine="generic-lathe", workpiece=box, lathe=True)
        self.assertEqual(report["stock"][0]["source"], "cam")
        self.assertEqual(report["tools"][0]["sources"]["nose_radius"], "cam")
