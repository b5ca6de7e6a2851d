
// edgelife: paste this at the very end of a Fanuc or Haas post (.cps). See docs/hooks.md.
var edgelifeSettings = {
  binary: "C:\\Program Files\\edgelife\\edgelife.exe",
  machine: "", // A profile, such as "generic-mill". Leave it empty if a shop file (edgelife.yaml) names the machine.
  options: "" // As on a command line: "--material steel-45 --grade coated-carbide"
};

// One function holds all the rest, so that none of its names can meet one of the post's.
var edgelifeHook = (function () {
  /**
   * @typedef {Object<string, string | undefined>} Keys Values as YAML. One that is undefined is not written.
   * @typedef {{number: number, name: string, keys: Keys, parts: boolean, compensation: string}} ToolUse
   * @typedef {{offset: number, code: string, stock: string, pattern: number, start: number[]}} Placing
   */
  var MARK = "# Written by the edgelife hook";
  var HEADER = MARK + ". Each post replaces it. Put your own facts in NAME.job.yaml.";
  var OFFSET_CODE = /G0*(54\.1|154) *P0*(\d+)|G0*(5[4-9])(?![\d.])/g;
  var AXES = ["x", "y", "z"];

  /** @type {Object<string, string | number | undefined>} Those of the setup and the operation being posted. */
  var parameters = {};
  /** @type {ToolUse[]} One for each operation. */
  var uses = [];
  /** @type {Placing[]} One for each operation. */
  var placings = [];
  /** @type {number | undefined} The program's units in one unit of the stock's parameters. */
  var stockScale;
  /** Why the facts could not be gathered. */
  var gatherFault = "";

  // ---- YAML

  /** @param {number} value */
  function decimal(value) {
    return value.toFixed(5).replace(/\.?0+$/, "").replace(/^-0$/, "0");
  }

  /** @param {number} value @param {number} least @param {number} most */
  function within(value, least, most) {
    return value >= least && value <= most ? decimal(value) : undefined;
  }

  /** @param {number} mm */
  function fromMm(mm) {
    return unit === MM ? mm : mm / 25.4;
  }

  /** @param {number} value @param {number} mostMm */
  function size(value, mostMm) {
    return within(value, fromMm(0.001), fromMm(mostMm));
  }

  /**
   * All in ASCII, so that no code page can change it.
   * @param {string} text
   */
  function quoted(text) {
    var escaped = text.replace(/[\ud800-\udbff][\udc00-\udfff]|[^ !#-[\]-~]/g, function (found) {
      var code = found.charCodeAt(0);
      if (found.length === 2) {
        code = 0x10000 + (code - 0xd800) * 0x400 + found.charCodeAt(1) - 0xdc00;
        return "\\U" + ("0000000" + code.toString(16)).slice(-8);
      }
      if (code >= 0xd800 && code <= 0xdfff) {
        return "?";
      }
      return code < 32 ? " " : "\\u" + ("000" + code.toString(16)).slice(-4);
    });
    return '"' + escaped + '"';
  }

  /** @param {Keys} keys */
  function mapping(keys) {
    var known = Object.keys(keys).filter(function (key) { return keys[key] !== undefined; });
    return "{" + known.map(function (key) { return key + ": " + keys[key]; }).join(", ") + "}";
  }

  // ---- Tools

  /** @param {Tool} tool */
  function millingKind(tool) {
    var isStraight = !(tool.taperAngle > 0);
    var hasCorner = tool.cornerRadius >= 0 && tool.cornerRadius <= tool.diameter / 2 + fromMm(0.001);
    switch (tool.type) {
      case TOOL_MILLING_END_FLAT:
        return isStraight && hasCorner ? "end-mill" : "form-mill";
      case TOOL_MILLING_END_BULLNOSE:
        return isStraight && hasCorner && tool.cornerRadius > 0 ? "end-mill" : "form-mill";
      case TOOL_MILLING_END_BALL:
        return isStraight ? "ball-mill" : "form-mill";
      case TOOL_MILLING_FACE:
        return hasCorner && (isStraight || leadAngle(tool)) ? "face-mill" : "form-mill";
      case TOOL_MILLING_CHAMFER:
        return "chamfer-mill";
      case TOOL_MILLING_SLOT:
      case TOOL_MILLING_DOVETAIL:
      case TOOL_MILLING_LOLLIPOP:
        return "slot-mill";
      case TOOL_MILLING_THREAD:
        return "thread";
      case TOOL_DRILL:
        return "drill";
      case TOOL_DRILL_SPOT:
      case TOOL_COUNTER_SINK:
        return "spot-drill";
      case TOOL_DRILL_CENTER:
      case TOOL_COUNTER_BORE:
        return "step-drill";
      case TOOL_TAP_RIGHT_HAND:
      case TOOL_TAP_LEFT_HAND:
        return "tap";
      case TOOL_REAMER:
        return "ream";
      case TOOL_BORING_BAR:
        return "bore";
      case TOOL_PROBE:
        return "probe";
      default:
        return "form-mill";
    }
  }

  /**
   * A mill's taper is measured from its axis.
   * @param {Tool} tool
   */
  function leadAngle(tool) {
    return tool.taperAngle > 0 ? within(90 - toDeg(tool.taperAngle), 10, 90) : undefined;
  }

  /** @param {Tool} tool @returns {Keys} */
  function rotatingKeys(tool) {
    var kind = millingKind(tool);
    var corner;
    if (kind === "ball-mill") {
      corner = size(tool.diameter / 2, 508);
    } else if (kind === "end-mill" || kind === "face-mill" || tool.type === TOOL_MILLING_SLOT) {
      corner = within(tool.cornerRadius, 0, fromMm(508));
    }
    // A drill's taper is the whole angle of its point.
    var hasPoint = tool.type === TOOL_DRILL || tool.type === TOOL_DRILL_SPOT;
    var cuts = kind !== "probe";
    return {
      kind: kind,
      diameter: size(tool.diameter, 1016),
      flutes: cuts ? within(tool.numberOfFlutes, 1, 200) : undefined,
      corner_radius: corner,
      lead_angle: kind === "face-mill" ? leadAngle(tool) : undefined,
      point_angle: hasPoint ? within(toDeg(tool.taperAngle), 30, 180.000001) : undefined,
      flute_length: cuts ? size(tool.fluteLength, 1016) : undefined,
      stick_out: size(tool.bodyLength, 2032)
    };
  }

  /** @param {Tool} tool @returns {Keys | undefined} */
  function turningKeys(tool) {
    var nose = size(tool.noseRadius, 25.4);
    switch (tool.type) {
      case TOOL_TURNING_GENERAL:
        return { kind: "turn", nose_radius: nose };
      case TOOL_TURNING_BORING:
        return { kind: "bore", nose_radius: nose };
      case TOOL_TURNING_GROOVING:
        return { kind: "groove", nose_radius: nose, width: size(tool.grooveWidth, 508) };
      case TOOL_TURNING_THREADING:
        return { kind: "thread" };
      case TOOL_TURNING_CUSTOM:
        return { kind: "other" };
      default:
        return undefined;
    }
  }

  /**
   * A turning tool states it only as a parameter.
   * @param {Tool} tool
   */
  function substrate(tool) {
    var stated = parameters["operation:tool_material"];
    if (tool.material === MATERIAL_HSS || stated === "hss") {
      return "hss";
    }
    return tool.material === MATERIAL_CARBIDE || stated === "carbide" ? "carbide" : undefined;
  }

  /** @param {Tool} tool @returns {ToolUse} */
  function toolUse(tool) {
    var turning = turningKeys(tool);
    var keys = turning || rotatingKeys(tool);
    keys.substrate = keys.kind === "probe" ? undefined : substrate(tool);
    var compensation = turning ? "" : String(parameters["operation:compensationType"] || "");
    return {
      number: tool.number,
      name: String(tool.description || tool.comment || "").trim(),
      keys: keys,
      parts: keys.kind === "groove" && parameters["operation-strategy"] === "turningPart",
      // These two post no G41.
      compensation: compensation === "computer" || compensation === "off" ? "" : compensation
    };
  }

  /** @param {ToolUse[]} own Every use of one tool number. @returns {string[]} Its line, or none. */
  function toolLines(own) {
    var first = own[0];
    if (own.some(function (use) { return mapping(use.keys) !== mapping(first.keys); })) {
      return [];
    }
    /** @type {Keys} */
    var keys = { name: first.name ? quoted(first.name) : undefined };
    Object.keys(first.keys).forEach(function (key) { keys[key] = first.keys[key]; });
    if (own.some(function (use) { return use.parts; })) {
      keys.kind = "part";
    }
    var compensations = distinct(own.map(function (use) { return use.compensation; }).filter(Boolean)).join();
    if (compensations === "control" || compensations === "wear") {
      keys.compensation = compensations === "wear" ? "wear" : "radius";
    }
    return ["  " + first.number + ": " + mapping(keys)];
  }

  // ---- Stock

  /** @param {number[]} a @param {number[]} b */
  function agree(a, b) {
    return a.every(function (value, index) { return Math.abs(value - b[index]) <= fromMm(0.005); });
  }

  /** @param {Vector} vector */
  function coordinates(vector) {
    return [vector.x, vector.y, vector.z];
  }

  /** @param {Matrix} matrix */
  function isUnrotated(matrix) {
    return [0, 1, 2].every(function (index) { return matrix.getElement(index, index) > 1 - 1e-10; });
  }

  /**
   * Whether the program's X, Y and Z are those of the setup.
   * @param {Section} section
   */
  function isInSetupFrame(section) {
    var planes = [section.getWorkPlane(), section.getWCSPlane(), section.getDynamicWCSPlane(), getRotation()];
    var origins = [section.getWorkOrigin(), section.getWCSOrigin(), section.getDynamicWCSOrigin(), getTranslation()];
    return !section.isMultiAxis() && !section.getAxisSubstitution() && section.getSpindle() === SPINDLE_PRIMARY &&
      planes.every(isUnrotated) && origins.every(function (origin) { return agree(coordinates(origin), [0, 0, 0]); });
  }

  /** @param {string} names The six parameters, low corner first. @param {number} scale */
  function statedBox(names, scale) {
    return names.split(" ").map(function (name) {
      var value = parameters[name];
      return typeof value === "number" ? value * scale : NaN;
    });
  }

  /** @returns {number[] | undefined} The low corner, then the high one, if the setup and the operation agree on them. */
  function stockBox() {
    var ofSetup = "stock-lower-x stock-lower-y stock-lower-z stock-upper-x stock-upper-y stock-upper-z";
    var ofOperation = "XLow YLow ZLow XHigh YHigh ZHigh".replace(/\w+/g, "operation:stock$&");
    // The API does not say what units a parameter has. The first setup's workpiece has those of the program.
    if (stockScale === undefined) {
      var workpiece = getWorkpiece();
      var corners = coordinates(workpiece.lower).concat(coordinates(workpiece.upper));
      var fits = [1, 1 / 25.4, 25.4].filter(function (scale) { return agree(corners, statedBox(ofSetup, scale)); });
      stockScale = fits.length === 1 ? fits[0] : NaN;
    }
    var box = statedBox(ofSetup, stockScale);
    var isSound = box.every(function (at) { return Math.abs(at) <= fromMm(25400); }) &&
      AXES.every(function (_, axis) { return box[axis + 3] - box[axis] >= fromMm(0.1); });
    return isSound && agree(box, statedBox(ofOperation, stockScale)) ? box : undefined;
  }

  /** @param {number[]} box @returns {string} Empty if edgelife has no form for it. */
  function stockOf(box) {
    var scale = Number(stockScale);
    var type = parameters["stock-type"];
    var diameter = Number(parameters["stock-diameter"]) * scale;
    var centre = [(box[0] + box[3]) / 2, (box[1] + box[4]) / 2];
    var height = box[5] - box[2];
    var fitsAlongZ = (type === "cylinder" || type === "tube") &&
      agree([box[3] - box[0], box[4] - box[1]], [diameter, diameter]);
    var faces = AXES.map(function (_, axis) { return "[" + decimal(box[axis]) + ", " + decimal(box[axis + 3]) + "]"; });

    if (capabilities & CAPABILITY_TURNING) {
      if (!fitsAlongZ || !agree(centre, [0, 0])) {
        return "";
      }
      var inner = type === "tube" ? Number(parameters["stock-diameter-inner"]) * scale : NaN;
      var bore = within(inner, fromMm(0.1), diameter - fromMm(0.1));
      return mapping({ diameter: decimal(diameter), length: decimal(height), face_z: decimal(box[5]), bore: bore });
    }
    // A bar that is as long as it is thick has the same box when it lies on its side.
    if (fitsAlongZ && !agree([height], [diameter])) {
      return mapping({ diameter: decimal(diameter), x: decimal(centre[0]), y: decimal(centre[1]), z: faces[2] });
    }
    return mapping({ x: faces[0], y: faces[1], z: faces[2] });
  }

  /** @param {Section} section @returns {Placing} */
  function placing(section) {
    var box = stockBox();
    return {
      offset: section.getWorkOffset(),
      code: offsetCodes(String(section.wcs || ""))[0] || "",
      stock: box && isInSetupFrame(section) ? stockOf(box) : "",
      pattern: section.isPatterned() ? section.getPatternId() : 0,
      start: coordinates(section.getInitialPosition())
    };
  }

  /**
   * A pattern may lay its copies on other pieces, of which the stock says nothing.
   * @param {Placing} one
   */
  function hasMovedCopy(one) {
    return one.pattern !== 0 && placings.some(function (other) {
      var isCopy = other !== one && other.pattern === one.pattern;
      return isCopy && (other.offset === one.offset || !agree(other.start, one.start));
    });
  }

  // ---- Work offsets

  /** @template T @param {T[]} values */
  function distinct(values) {
    return values.filter(function (value, index) { return values.indexOf(value) === index; });
  }

  /** @param {string} gcode @returns {string[]} In the order of their first use. */
  function offsetCodes(gcode) {
    var codes = (gcode.replace(/\([^)\n]*\)/g, "").match(OFFSET_CODE) || []).map(function (words) {
      return words.replace(OFFSET_CODE, function (_, extended, number, plain) {
        return plain ? "G" + plain : "G" + extended + " P" + number;
      });
    });
    return distinct(codes);
  }

  /**
   * For a post that makes the code itself.
   * @param {number} offset
   * @param {string[]} written
   */
  function usualCode(offset, written) {
    if (offset <= 6) {
      return "G" + (53 + Math.max(offset, 1));
    }
    var haas = "G154 P" + (offset - 6);
    return written.indexOf(haas) >= 0 ? haas : "G54.1 P" + (offset - 6);
  }

  /** @param {string} gcode */
  function setupLines(gcode) {
    var written = offsetCodes(gcode);
    var codes = placings.map(function (one) { return one.code || usualCode(one.offset, written); });
    var isStated = placings.every(function (one) { return one.code !== ""; });
    if (!isStated && distinct(codes).join() !== written.join()) {
      return [];
    }
    var sure = distinct(codes).filter(function (code) { return written.indexOf(code) >= 0; });
    return sure.map(function (code) {
      var own = placings.filter(function (_, index) { return codes[index] === code; });
      // With two stocks under one offset, the program does not show where one ends.
      var stocks = distinct(own.map(function (one) { return hasMovedCopy(one) ? "" : one.stock; }));
      return "  - " + mapping({ work_offset: code, stock: stocks.length === 1 && stocks[0] ? stocks[0] : undefined });
    });
  }

  // ---- The file of facts

  /** @param {string} gcode */
  function factLines(gcode) {
    /** @type {string[]} */
    var tools = [];
    distinct(uses.map(function (use) { return use.number; })).forEach(function (number) {
      if (number >= 1) {
        tools = tools.concat(toolLines(uses.filter(function (use) { return use.number === number; })));
      }
    });
    var setups = setupLines(gcode);
    return [HEADER, "version: 1", "units: " + (unit === MM ? "mm" : "inch")]
      .concat(tools.length ? ["tools:"] : [], tools, setups.length ? ["setups:"] : [], setups);
  }

  /** O1000.1 and O1000.2 are two programs, so digits are kept. */
  function factsPath() {
    return getOutputPath().replace(/([^\\/])\.(?!\d+$)[^.\\/]*$/, "$1") + ".cam.yaml";
  }

  function removeOldFacts() {
    var path = factsPath();
    if (FileSystem.isFile(path) && loadText(path, "utf-8").replace(/^\ufeff/, "").indexOf(MARK) === 0) {
      FileSystem.remove(path);
      if (FileSystem.isFile(path)) {
        throw new Error("It is still there.");
      }
    }
  }

  /** @param {string} gcode */
  function writeFacts(gcode) {
    var path = factsPath();
    if (FileSystem.isFile(path)) {
      warning("edgelife: " + path + " is not the hook's own, so it stays, and is read in place of Fusion's facts.");
      return;
    }
    if (gatherFault) {
      throw gatherFault;
    }
    var text = factLines(gcode).join("\n") + "\n";
    var temporary = path + ".tmp";
    try {
      var file = new TextFile(temporary, true, "ansi");
      try {
        file.write(text);
      } finally {
        file.close();
      }
      FileSystem.moveFile(temporary, path);
    } finally {
      if (FileSystem.isFile(temporary)) {
        FileSystem.remove(temporary);
      }
    }
  }

  // ---- Running edgelife

  /** @param {string} path @param {string} gcode The program as posted. @returns {string} What failed, or nothing. */
  function optimize(path, gcode) {
    // Replacing a file that is still being written would lose its end.
    if (!/(%|M0*(2|30|99)(?!\d).*)\s*$/.test(gcode.slice(-200))) {
      return "It does not end in %, M2, M30 or M99, so it may not be complete.";
    }
    try {
      writeFacts(gcode);
    } catch (thrown) {
      warning("edgelife runs without Fusion's stock and tools, as " + factsPath() + " was not written. " + thrown);
    }
    var machine = edgelifeSettings.machine ? ' --machine "' + edgelifeSettings.machine + '"' : "";
    var args = 'optimize "' + path + '"' + machine + " --in-place --quiet " + edgelifeSettings.options;
    var code = execute(edgelifeSettings.binary, args, true, "");
    if (code === 0) {
      return "";
    }
    var note = path + ".edgelife-error.txt";
    return "Exit code " + code + ". For the reason, " + (FileSystem.isFile(note) ? "see " + note + " or " : "") +
      'run:\n"' + edgelifeSettings.binary + '" ' + args;
  }

  /** @param {string} path @param {string | undefined} posted @returns {string} What became of it in a failed run. */
  function outcome(path, posted) {
    var now = posted !== undefined && FileSystem.isFile(path) ? loadText(path, "utf-8") : posted;
    if (now === posted) {
      return "edgelife did NOT rewrite " + path + ". It is still the original.";
    }
    if (String(now).indexOf("(EDGELIFE") >= 0) {
      return "edgelife rewrote " + path + ", but then failed.";
    }
    return "edgelife did NOT rewrite " + path + ". Another program has changed it since this post.";
  }

  return {
    /** @param {Function | undefined} postsOwn @param {Function} ours @returns {Function} */
    after: function (postsOwn, ours) {
      return function () {
        if (typeof postsOwn === "function") {
          postsOwn.apply(undefined, arguments);
        }
        ours.apply(undefined, arguments);
      };
    },

    // So early, because the old facts must go even if the post fails later.
    onOpen: function () {
      try {
        removeOldFacts();
      } catch (thrown) {
        error("edgelife: " + factsPath() + " may be from an earlier post. Delete it, and post again. " + thrown);
      }
    },

    /** @param {string} name @param {string | number} value */
    onParameter: function (name, value) {
      // A setup's parameters start with its description.
      if (name === "job-description") {
        parameters = {};
      }
      parameters[name] = value;
    },

    onSection: function () {
      try {
        uses.push(toolUse(currentSection.getTool()));
        placings.push(placing(currentSection));
      } catch (thrown) {
        gatherFault = String(thrown);
      }
      Object.keys(parameters).forEach(function (name) {
        if (name.indexOf("operation") === 0) {
          delete parameters[name];
        }
      });
    },

    onTerminate: function () {
      var path = getOutputPath();
      var posted, fault;
      try {
        posted = loadText(path, "utf-8");
        fault = optimize(path, posted);
      } catch (thrown) {
        fault = String(thrown);
      }
      if (fault) {
        // Not error(): the program is sound, and a failed post's output is set aside as .failed.
        var message = outcome(path, posted) + "\n" + fault;
        warning(message);
        if (isInteractionAllowed()) {
          alert("edgelife", message);
        }
      }
    }
  };
})();

// Assigned, not declared: a second declaration would be hoisted over the post's own function.
/** @type {Function | undefined} */
var onOpen = edgelifeHook.after(onOpen, edgelifeHook.onOpen);
/** @type {Function | undefined} */
var onParameter = edgelifeHook.after(onParameter, edgelifeHook.onParameter);
/** @type {Function | undefined} */
var onSection = edgelifeHook.after(onSection, edgelifeHook.onSection);
/** @type {Function | undefined} */
var onTerminate = edgelifeHook.after(onTerminate, edgelifeHook.onTerminate);
