// The frame of the page: the four steps, the result so far, and the progress of a long rewrite.

import { check } from "./check.js";
import { choice } from "./choice.js";
import { draw, h, withCode } from "./dom.js";
import { facts } from "./facts.js";
import { faultAt, goToField } from "./fields.js";
import { counted } from "./numbers.js";
import { openPoints, save } from "./save.js";
import { convertTypedStock } from "./stock.js";
import { act, openStep, readAgain, store } from "./store.js";

/** @type {Record<Step, {name: string, draw: (view: View, result: Result) => Tag}>} */
const STEPS = {
  facts: { name: "Facts", draw: facts },
  choice: { name: "Choice", draw: choice },
  check: { name: "Check", draw: check },
  save: { name: "Save", draw: save },
};

const ENDED = {
  closed: "edgelife has stopped. You can close this tab.",
  lost: "edgelife does not answer, so its window has probably been closed. Start it again to go on.",
};

/** @type {Units | null} */
let shownUnits = null;

/** @returns {Child[]} */
function page() {
  const { view, connection } = store;
  if (connection !== "open") {
    return [h("p", { class: "empty", role: "alert" }, ENDED[connection])];
  }
  if (!view) {
    return [h("div", { class: "empty" }, faultAt("page") ?? progress() ?? "Opening the program…")];
  }
  if (shownUnits && shownUnits !== view.units) {
    convertTypedStock(shownUnits, view.units);
  }
  shownUnits = view.units;
  document.title = `${view.name} · edgelife`;
  const { result } = view;
  if (!result) {
    store.step = "facts";
  }
  return [
    header(view),
    h("div", { class: "status" }, result && summary(result), notices(view), progress()),
    result ? STEPS[store.step].draw(view, result) : facts(view),
  ];
}

/** @param {View} view */
function header(view) {
  const steps = /** @type {Step[]} */ (Object.keys(STEPS));
  const buttonOf = (/** @type {Step} */ step, /** @type {number} */ place) =>
    h(
      "button",
      {
        id: `step-${step}`,
        "aria-current": step === store.step && "step",
        disabled: !view.result && step !== "facts",
        onclick: () => openStep(step),
      },
      `${place + 1} ${STEPS[step].name}`,
    );
  const onchange = (/** @type {any} */ event) => act({ units: event.target.value });
  return h(
    "header",
    {},
    h("h1", { title: view.name }, view.name),
    h("nav", { "aria-label": "Steps" }, steps.map(buttonOf)),
    h(
      "div",
      { class: "buttons" },
      h("button", { onclick: () => readAgain() }, "Read again"),
      h(
        "select",
        { id: "units", value: view.units, "aria-label": "Units of this page", onchange },
        h("option", { value: "mm" }, "Show mm"),
        h("option", { value: "inch" }, "Show inch"),
      ),
    ),
  );
}

/** @param {Result} result */
function summary({ figures }) {
  const warnings = figures.warnings.length;
  return h(
    "div",
    { class: "summary" },
    h(
      "div",
      { id: "summary", role: "status" },
      h("p", {}, withCode(figures.changed)),
      h("p", {}, h("b", {}, figures.result)),
    ),
    warnings > 0 && h("button", { class: "warns", onclick: () => openStep("check") }, counted(warnings, "warning")),
  );
}

/** @param {View} view */
function notices(view) {
  const open = store.step === "choice" || store.step === "check" ? openPoints(view) : [];
  // Check lists them all. Elsewhere the first one often explains why there is no gain.
  const urgent = store.step !== "check" && view.result?.figures.warnings.find((warning) => warning.is_urgent);
  return h(
    "div",
    {},
    faultAt("page"),
    urgent && h("p", { id: "urgent", class: "note" }, h("b", {}, "Warning: "), withCode(urgent.text)),
    view.notice && h("p", { class: "note", role: "alert" }, view.notice),
    open.map(({ id, text }) =>
      h("p", { class: "note" }, text, " ", h("button", { class: "link", onclick: () => goToField(id) }, "Go there")),
    ),
  );
}

function progress() {
  const { progress } = store;
  const text = `${progress?.text}… (step ${progress?.stage} of ${progress?.stages})`;
  return (
    progress &&
    h("label", { class: "progress" }, h("progress", { max: progress.stages, value: progress.stage - 0.5 }), text)
  );
}

store.draw = () => draw(/** @type {Element} */ (document.getElementById("page")), page());
store.draw();
void act("view");
