// Step 1: the machine, the material, the stock and the tools.

import { h } from "./dom.js";
import { faultAt, fieldOf, findField, goToField } from "./fields.js";
import { stockDrawing, stockForms } from "./stock.js";
import { change, openStep, readAgain } from "./store.js";

const MAIN_TOOL_FACTS = /\.(kind|diameter|flutes|nose_radius|width)$/;

/** @param {View} view */
export function facts(view) {
  const { result } = view;
  if (!result) {
    return h("main", { id: "facts" }, h("div", { class: "scrolls" }, machine(view)), refusal(view));
  }
  return h(
    "main",
    { id: "facts" },
    h(
      "div",
      { class: "scrolls" },
      asks(view, result),
      work(view, result),
      machine(view),
      stockForms(view),
      h("section", { class: "card" }, h("h2", {}, "Tools"), view.form.tools.map(tool)),
      h("button", { class: "main", onclick: () => openStep("choice") }, "Next: choose a goal"),
    ),
    stockDrawing(view),
  );
}

/** @param {View} view */
function refusal(view) {
  return h(
    "section",
    { class: "card refusal scrolls", role: "alert" },
    h("h2", {}, "edgelife cannot use this program"),
    h("pre", {}, view.refusal),
    h(
      "p",
      {},
      "If the machine or the control is wrong, correct it on the left. If the program has a mistake, correct it in your editor.",
    ),
    h("button", { class: "main", onclick: () => readAgain() }, "Read the files again"),
  );
}

/**
 * @param {View} view
 * @param {Result} result
 */
function asks(view, result) {
  const ofMachine = { field: "confirm-machine", what: "Machine", why: "it is a guess. Confirm it before you save." };
  const list = view.is_machine_guessed ? [...result.asks, ofMachine] : result.asks;
  const none = result.are_asks_complete ? "No missing fact holds back a gain. Go on to Choice." : "Looking…";
  return h(
    "section",
    { class: "card asks" },
    h("h2", {}, "Give these facts first"),
    list.length === 0 && h("p", { class: "soft" }, none),
    h(
      "ol",
      {},
      list.map(({ field, what, why }) =>
        h("li", {}, h("button", { class: "link", onclick: () => goToField(field) }, what), ": ", why),
      ),
    ),
  );
}

/**
 * @param {View} view
 * @param {Result} result
 */
function work(view, result) {
  const field = (/** @type {string} */ key) => fieldOf(findField(view, `job.${key}`));
  return h(
    "section",
    { class: "card" },
    h("h2", {}, "Material and grades"),
    h(
      "div",
      { class: "fields" },
      field("material"),
      field("grade"),
      field("drill_grade"),
      !result.is_mill && field("max_rpm"),
    ),
    h(
      "details",
      {},
      h("summary", {}, "More"),
      h("div", { class: "fields" }, field("hardness_hb"), result.is_mill && field("max_rpm"), field("main")),
    ),
  );
}

/** @param {View} view */
function machine(view) {
  const confirm = async () => {
    await change("confirm-machine", "confirm-machine");
    document.getElementById("machine.extends")?.focus();
  };
  return h(
    "section",
    { class: "card" },
    h("h2", {}, "Machine"),
    h(
      "div",
      { class: "fields" },
      view.form.machine.map((field) => fieldOf(field, { confirms: false })),
    ),
    faultAt("confirm-machine"),
    view.is_machine_guessed &&
      view.result &&
      h("button", { id: "confirm-machine", class: "main", onclick: confirm }, "Confirm the machine"),
  );
}

/** @param {ToolForm} tool */
function tool({ key, name, fields }) {
  const isMain = (/** @type {Field} */ field) => MAIN_TOOL_FACTS.test(field.id);
  const others = fields.filter((field) => !isMain(field) && !field.id.endsWith(".locked"));
  const known = others.filter((field) => field.standing !== "missing").map((field) => field.label);
  return h(
    "fieldset",
    { id: `tool.${key}` },
    h("legend", {}, h("b", {}, key), " ", name),
    h(
      "div",
      { class: "fields" },
      fields.filter(isMain).map((field) => fieldOf(field)),
    ),
    h(
      "details",
      {},
      h("summary", {}, `More about ${key}`, known.length > 0 && `: ${known.join("; ")}`),
      h(
        "div",
        { class: "fields" },
        others.map((field) => fieldOf(field)),
      ),
    ),
  );
}
