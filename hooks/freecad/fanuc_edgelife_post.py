"""FreeCAD CAM post-processor: the stock fanuc post, then edgelife with the job's stock and tools. See docs/hooks.md."""

from __future__ import annotations

import importlib
import math
import os
import re
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

import FreeCAD

if TYPE_CHECKING:
    # FreeCAD's objects gain and lose properties from version to version.
    Item = Any
    # Values as YAML. One that is None is not written.
    Keys = dict[str, str | None]

EDGELIFE = os.environ.get("EDGELIFE", "edgelife")
# Leave it empty if a shop file (edgelife.yaml) names the machine.
MACHINE = os.environ.get("EDGELIFE_MACHINE", "")
OPTIONS = os.environ.get("EDGELIFE_OPTIONS", "")

TOOLTIP = "Runs the fanuc post, then lets edgelife rewrite F and S for tool life."
TOOLTIP_ARGS = 'The arguments of the fanuc post, then -- and those of edgelife: --no-header -- --job "C:/jobs/a.yaml"'

# Newest first, as FreeCAD has moved and renamed the script.
STOCK_POSTS = ("Path.Post.scripts.fanuc_legacy_post", "Path.Post.scripts.fanuc_post", "PathScripts.post.fanuc_post")

MARK = "# Written by the edgelife hook"
HEADER = f"{MARK}. Each post replaces it. Put your own facts in NAME.job.yaml."

# By a tool bit's shape or a legacy tool's type. Any other is a form mill.
KINDS = {
    "endmill": "end-mill",
    "bullnose": "end-mill",
    "ballend": "ball-mill",
    "ballendmill": "ball-mill",
    "flycutter": "face-mill",
    "chamfer": "chamfer-mill",
    "chamfermill": "chamfer-mill",
    "threadmill": "thread",
    "drill": "drill",
    "countersink": "spot-drill",
    "centerdrill": "step-drill",
    "counterbore": "step-drill",
    "reamer": "ream",
    "tap": "tap",
    "probe": "probe",
}
UNDERCUTS = re.compile("saw|slot|dovetail|lollipop|woodruff|keyseat")
SUBSTRATES = {"HSS": "hss", "HighSpeedSteel": "hss", "Carbide": "carbide"}
# These shift, scale, mirror or turn the coordinates.
FRAME_CODES = re.compile(r"G0*(10|51|52|68|92)(\.\d)?")


# ---- YAML


def decimal(value: float) -> str:
    return f"{round(value, 5) + 0.0:.5f}".rstrip("0").rstrip(".")


def within(value: float | None, least: float, most: float) -> str | None:
    return decimal(value) if value is not None and least <= value <= most else None


def quoted(text: str) -> str:
    plain = "".join(letter if letter.isprintable() else " " for letter in text)
    return '"' + plain.replace("\\", "\\\\").replace('"', '\\"') + '"'


def mapping(keys: Keys) -> str:
    return "{" + ", ".join(f"{key}: {value}" for key, value in keys.items() if value is not None) + "}"


# ---- Tools


def figure(item: Item, name: str) -> float | None:
    """In mm or degrees, whatever units FreeCAD shows."""
    value = getattr(item, name, None)
    value = getattr(value, "Value", value)
    return value if isinstance(value, (int, float)) else None


def shape_of(tool: Item) -> str:
    name = getattr(tool, "ShapeID", "") or getattr(tool, "BitShape", "") or getattr(tool, "ToolType", "")
    return re.sub(r".*[\\/]|\.fcstd$|[-_ ]", "", name.lower())


def corner_radius(tool: Item, shape: str, diameter: float) -> float | None:
    """Of an end mill or a fly cutter. None if it is not known, or if the cutter is tapered."""
    if figure(tool, "CuttingEdgeAngle") not in (None, 0, 180):
        return None
    corner, flat = figure(tool, "CornerRadius") or 0.0, figure(tool, "FlatRadius")
    # A square legacy tool has a flat radius of 0 too.
    if flat or (flat == 0 and shape == "bullnose"):
        corner = max(corner, diameter / 2 - flat)
    if corner > diameter / 2 or (corner <= 0 and shape == "bullnose"):
        return None
    return corner


def tool_keys(tool: Item) -> Keys:
    shape, diameter = shape_of(tool), figure(tool, "Diameter") or 0.0
    undercuts = UNDERCUTS.search(shape + getattr(tool, "ShapeType", "").lower())
    kind = "slot-mill" if undercuts else KINDS.get(shape, "form-mill")
    corner = point = None
    if kind in ("end-mill", "face-mill"):
        corner = corner_radius(tool, shape, diameter)
        if corner is None:
            kind = "form-mill"
    elif kind == "ball-mill":
        corner = diameter / 2 or None
    elif kind in ("drill", "spot-drill"):
        point = figure(tool, "TipAngle") or figure(tool, "CuttingEdgeAngle")
    # On a cone or a form, this height is that of one part of the edge.
    has_flute_length = kind in ("end-mill", "face-mill", "ball-mill", "ream")
    return {
        "kind": kind,
        "diameter": within(diameter, 0.001, 1016),
        "flutes": within(figure(tool, "Flutes"), 1, 200),
        "corner_radius": within(corner, 0, 508),
        # 180 is what a legacy tool has until somebody changes it.
        "point_angle": within(point, 30, 179.9),
        "flute_length": within(figure(tool, "CuttingEdgeHeight"), 0.001, 1016) if has_flute_length else None,
        "substrate": None if kind == "probe" else SUBSTRATES.get(str(getattr(tool, "Material", ""))),
    }


def layers(operation: Item) -> list[Item]:
    """An operation, and those that it dresses up."""
    found = [operation]
    while hasattr(getattr(found[-1], "Base", None), "Path"):
        found.append(found[-1].Base)
    return found


def tool_lines(items: list[Item]) -> list[str]:
    # FreeCAD may leave out a controller that has the number and the speed of the last one, so operations count too.
    controllers = [item for item in items if hasattr(item, "ToolNumber")]
    controllers += [layer.ToolController for item in items for layer in layers(item) if has_controller(layer)]
    called = {command.Parameters.get("T") for item in items for command in item.Path.Commands}
    lines = []
    for number in sorted({controller.ToolNumber for controller in controllers} & called - {0}):
        first, *others = (controller.Tool for controller in controllers if controller.ToolNumber == number)
        keys = tool_keys(first)
        if all(tool_keys(other) == keys for other in others):
            name = getattr(first, "Label", None) or first.Name
            lines.append(f"  {number}: {mapping({'name': quoted(name), **keys})}")
    return lines


def has_controller(operation: Item) -> bool:
    return getattr(operation, "ToolController", None) is not None


# ---- Stock and setups


def job_of(items: list[Item]) -> Item | None:
    """The one job that the operations belong to."""
    documents = {item.Document.Name: item.Document for item in items if hasattr(item, "Document")}
    jobs = [job for document in documents.values() for job in document.Objects if hasattr(job, "Fixtures")]
    own = [job for job in jobs if any(item in job.Operations.Group for item in items if hasattr(item, "Document"))]
    return own[0] if len(own) == 1 else None


def is_in_job_frame(item: Item) -> bool:
    """Whether its moves are in the coordinates of the stock, and on that one piece."""
    for layer in layers(item):
        placement = getattr(layer, "Placement", None)
        if hasattr(layer, "Copies") or (placement is not None and not placement.isIdentity()):
            return False
    return not any(
        FRAME_CODES.fullmatch(command.Name) or any(command.Parameters.get(axis) for axis in "ABCUVW")
        for command in item.Path.Commands
    )


def stock_keys(stock: Item) -> Keys | None:
    shape = getattr(stock, "Shape", None)
    if shape is None or shape.isNull():
        return None
    # The plain box is that of the facets on the screen, which lie inside a curved face.
    box = shape.optimalBoundingBox(False)
    faces = {"x": (box.XMin, box.XMax), "y": (box.YMin, box.YMax), "z": (box.ZMin, box.ZMax)}
    if not all(-25400 <= low <= high - 0.1 and high <= 25400 for low, high in faces.values()):
        return None
    keys: Keys = {axis: f"[{decimal(low)}, {decimal(high)}]" for axis, (low, high) in faces.items()}
    if is_standing_bar(shape, box):
        return {
            "diameter": decimal(box.XLength),
            "x": decimal(box.Center.x),
            "y": decimal(box.Center.y),
            "z": keys["z"],
        }
    return keys


def is_standing_bar(shape: Item, box: Item) -> bool:
    """Whether it is a cylinder along Z that fills its box."""
    walls = [face.Surface for face in shape.Faces if face.Surface.TypeId == "Part::GeomCylinder"]
    if len(shape.Faces) != 3 or len(walls) != 1 or abs(walls[0].Axis.z) < 1 - 1e-10:
        return False
    volume = math.pi / 4 * box.XLength**2 * box.ZLength
    return math.isclose(box.XLength, box.YLength, rel_tol=1e-5) and math.isclose(shape.Volume, volume, rel_tol=1e-5)


def setup_lines(items: list[Item], job: Item) -> list[str]:
    # Every fixture of a job runs the same moves, each on a piece of its own.
    names = dict.fromkeys(command.Name for item in items for command in item.Path.Commands)
    codes = [name for name in names if name in job.Fixtures and re.fullmatch("G5[4-9]", name)]
    is_sure = job.Placement.isIdentity() and all(is_in_job_frame(item) for item in items)
    keys = stock_keys(job.Stock) if is_sure else None
    stock = mapping(keys) if keys else None
    return [f"  - {mapping({'work_offset': code, 'stock': stock})}" for code in codes]


# ---- The file of facts


def facts(objectslist: list[Item]) -> str:
    items = [item for item in objectslist if all(getattr(layer, "Active", True) for layer in layers(item))]
    job = job_of(items)
    lines = [HEADER, "version: 1", "units: mm"]
    for key, entries in (("tools", tool_lines(items)), ("setups", setup_lines(items, job) if job else [])):
        if entries:
            lines += [f"{key}:", *entries]
    return "\n".join(lines) + "\n"


def facts_path(program: Path) -> Path:
    # O1000.1 and O1000.2 are two programs.
    name = program.name if program.suffix[1:].isdigit() else program.stem
    return program.with_name(f"{name}.cam.yaml")


def remove_old_facts(program: Path) -> None:
    path = facts_path(program)
    try:
        if path.is_file() and path.read_text("utf-8-sig", errors="replace").startswith(MARK):
            path.unlink()
    except OSError as failure:
        message = f"edgelife: {path} may be from an earlier post. Delete it, and post again. {failure}"
        raise OSError(message) from failure


def write_facts(objectslist: list[Item], program: Path) -> None:
    path = facts_path(program)
    if path.is_file():
        warn(f"edgelife: {path} is not the hook's own, so it stays, and is read in place of FreeCAD's facts.")
        return
    temporary = path.with_name(f"{path.name}.tmp")
    try:
        try:
            temporary.write_text(facts(objectslist), "utf-8")
            temporary.replace(path)
        finally:
            if temporary.is_file():
                temporary.unlink()
    # Whatever another version of FreeCAD raises here, the program is sound.
    except Exception as failure:
        warn(f"edgelife runs without FreeCAD's stock and tools, as {path} was not written. {failure!r}")


def warn(message: str) -> None:
    FreeCAD.Console.PrintWarning(f"{message}\n")


# ---- Posting


def stock_post() -> ModuleType:
    for name in STOCK_POSTS:
        try:
            module = importlib.import_module(name)
        except ModuleNotFoundError:
            continue
        # It keeps its arguments in globals, so one job's --inches would carry over to the next.
        return importlib.reload(module)
    raise ImportError("edgelife: this FreeCAD has no fanuc post")


def destination(objectslist: list[Item], filename: str) -> tuple[Path | None, bool]:
    """Where the program will be saved, and whether that is sure. From 1.0 on, FreeCAD does not tell the post."""
    if filename != "-":
        return Path(filename), True
    try:
        names = importlib.import_module("Path.Post.Utils").FilenameGenerator
        policy = importlib.import_module("Path.Preferences").defaultOutputPolicy()
    except (ImportError, AttributeError):
        return None, False
    job = job_of(objectslist)
    if job is None:
        return None, False
    program = Path(next(names(job=job).generate_filenames()))
    if not program.parent.is_dir():
        return None, False
    return program, policy.lower() in ("", "overwrite existing") and not job.SplitOutput


def edgelife(arguments: list[str], program: Path) -> bytes:
    machine = ["--machine", MACHINE] if MACHINE else ["--default-machine", "generic-mill"]
    command = [EDGELIFE, "optimize", *machine, "--quiet", *arguments, "--", str(program)]
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=True)
    if done.stderr:
        FreeCAD.Console.PrintWarning(f"edgelife: {done.stderr.decode(errors='replace')}")
    return done.stdout


def optimize_file(objectslist: list[Item], program: Path, arguments: list[str]) -> str:
    write_facts(objectslist, program)
    edgelife([*arguments, "--in-place"], program)
    return program.read_text(errors="replace")


def optimize_text(
    objectslist: list[Item], gcode: str, program: Path | None, is_sure: bool, arguments: list[str]
) -> str:
    """FreeCAD saves what is returned. edgelife reads a copy under the output folder, so as to find the shop file."""
    with tempfile.TemporaryDirectory(prefix=".edgelife-", dir=program.parent if program else None) as folder:
        copy = Path(folder, program.name if program else "program.nc")
        copy.write_bytes(gcode.encode())
        if program and is_sure:
            write_facts(objectslist, program)
            if facts_path(program).is_file():
                shutil.copyfile(facts_path(program), facts_path(copy))
            arguments = [*job_beside(program, arguments), *arguments]
        else:
            write_facts(objectslist, copy)
        rewritten = edgelife(arguments, copy)
    if not rewritten:
        raise ValueError("No program came back. Take --output out of the options.")
    return rewritten.decode()


def job_beside(program: Path, arguments: list[str]) -> list[str]:
    """The option for the job that edgelife would find beside the saved program."""
    if any(argument.startswith(("--job", "-j")) for argument in arguments):
        return []
    endings = (".yaml", ".yml", ".yaml.txt", ".yml.txt")
    names = [f"{stem}.job{ending}" for ending in endings for stem in (program.name, program.stem)]
    files = sorted(path for path in program.parent.iterdir() if path.is_file())
    found = [path for name in names for path in files if path.name.lower() == name.lower()]
    found.sort(key=lambda path: path.name not in names)
    return ["--job", str(found[0])] if found else []


def report_failure(gcode: str, posted: bytes | None, filename: str, reason: str) -> str:
    """Says what became of the program, and gives its text. A report can fail once the file is replaced."""
    now = saved_bytes(filename)
    if now is None or now == posted:
        outcome = "did NOT rewrite the program. It is still the original."
    else:
        gcode = now.decode(errors="replace")
        changed = "did NOT rewrite the program. Another program has changed it since this post."
        outcome = "rewrote the program, but then failed." if "(EDGELIFE" in gcode else changed
    FreeCAD.Console.PrintError(f"edgelife {outcome}\n{reason}\n")
    return gcode


def saved_bytes(filename: str) -> bytes | None:
    try:
        return None if filename == "-" else Path(filename).read_bytes()
    except OSError:
        return None


def export(objectslist: list[Item], filename: str, argstring: str) -> str | None:
    post_arguments, *options = re.split(r"(?:^|\s)--(?:\s|$)", argstring, maxsplit=1)
    program, is_sure = destination(objectslist, filename)
    # First of all, so that the post fails before a new program can stand beside old facts.
    if program:
        remove_old_facts(program)
    gcode: str | None = stock_post().export(objectslist, filename, post_arguments)
    if not gcode:
        return gcode
    posted = saved_bytes(filename)
    try:
        arguments = [*shlex.split(OPTIONS), *shlex.split("".join(options))]
        if filename == "-":
            return optimize_text(objectslist, gcode, program, is_sure, arguments)
        return optimize_file(objectslist, Path(filename), arguments)
    except subprocess.CalledProcessError as failure:
        reason = f"Exit code {failure.returncode}.\n{failure.stderr.decode(errors='replace')}"
    except (OSError, ValueError) as failure:
        reason = str(failure)
    return report_failure(gcode, posted, filename, reason)
