// Step 3: the warnings, and the program before and after. A row, its moves and its place in the charts select each other.

import { Charts } from "./charts.js";
import { h, withCode } from "./dom.js";
import { findField, goToField, setField } from "./fields.js";
import { Listing } from "./listing.js";
import { counted, round } from "./numbers.js";
import { ask, change, openStep, store } from "./store.js";
import { Toolpath } from "./toolpath.js";

const listing = new Listing(select, () => store.draw());
const toolpath = new Toolpath(select);
const charts = new Charts(select);

/** @type {Whereabouts | null} */
let whereabouts = null;
let drawing = 0;
/** The result that the selection belongs to, and the line that was selected in it. */
let [revision, selectedLine] = [-1, 0];

/** @param {number} row */
async function select(row) {
  listing.select(row);
  whereabouts = whereabouts && { ...whereabouts, peaks: "" };
  store.draw();
  const found = await ask({ whereabouts: row });
  if (found && row === listing.selected) {
    whereabouts = found;
    drawing = found.drawing ?? drawing;
    store.draw();
  }
}

/** @param {Record<string, number>} sought */
async function find(sought) {
  const row = await ask({ find: sought });
  if (typeof row === "number") {
    await select(row);
  }
  return typeof row === "number";
}

const nextChange = () => find({ "change-from": listing.selected + 1 });
const previousChange = () => find({ "change-before": Math.max(listing.selected, 0) });
const nextWord = () => find({ "word-from": listing.selected + 1 });

/** A new result may have other rows, so the selection goes by its line. */
async function selectAgain() {
  if (selectedLine > 0) {
    await find({ line: selectedLine });
  } else if (!(await find({ "change-from": 0 }))) {
    await find({ "word-from": 0 });
  }
}

listing.element.onkeydown = (event) => {
  const last = (store.view?.result?.row_count ?? 1) - 1;
  const by = (/** @type {number} */ rows) => () => select(Math.min(Math.max(listing.selected + rows, 0), last));
  /** @type {Record<string, () => unknown>} */
  const keys = {
    arrowdown: by(1),
    arrowup: by(-1),
    pagedown: by(listing.rowsInSight),
    pageup: by(-listing.rowsInSight),
    home: by(-Infinity),
    end: by(Infinity),
    n: nextChange,
    p: previousChange,
    w: nextWord,
  };
  const action = keys[event.key.toLowerCase()];
  if (action && !event.ctrlKey && !event.altKey && !event.metaKey) {
    event.preventDefault();
    action();
  }
};

/**
 * @param {View} view
 * @param {Result} result
 */
export function check(view, result) {
  const element = listing.show(view.revision, result.row_count);
  if (revision !== view.revision) {
    revision = view.revision;
    whereabouts = null;
    drawing = view.stocks.some((stock) => stock.drawing === drawing) ? drawing : 0;
    void selectAgain();
  }
  const row = listing.row(listing.selected);
  selectedLine = row?.line ?? selectedLine;
  const stock = view.stocks.find((stock) => stock.drawing === drawing);
  toolpath.selected = whereabouts?.drawing === drawing ? whereabouts.lines : [];
  return h(
    "main",
    { id: "check" },
    warnings(result),
    h(
      "section",
      { class: "program" },
      toolbar(),
      h(
        "div",
        { class: "row heads" },
        h("span", { class: "number" }, "Line"),
        h("span", {}, "Original"),
        h("span", {}, "New"),
      ),
      element,
      h("div", { id: "reasons", class: "reasons scrolls", "aria-live": "polite" }, row && reasons(row, view)),
    ),
    h(
      "section",
      { class: "pictures" },
      h(
        "p",
        { class: "key" },
        stock?.title,
        legend("after", "changed cut"),
        legend("air", "changed, in air"),
        legend("ink", "same cut"),
      ),
      toolpath.show(drawing, stock?.sizes, stock?.standing === "guess"),
      h(
        "p",
        { class: "key" },
        `Along the ${round(result.totals.cycle_min.before ?? 0)} min of the original`,
        result.is_cut_short && " (only its start)",
        legend("before", "original"),
        legend("after", "new"),
      ),
      charts.show(whereabouts?.minutes ?? null),
    ),
  );
}

/**
 * @param {string} ink
 * @param {string} name
 */
function legend(ink, name) {
  return h("span", { class: `ink-${ink}` }, name);
}

/** @param {Result} result */
function warnings({ figures }) {
  const itemOf = (/** @type {Result["figures"]["warnings"][number]} */ { line, code, text }) =>
    h(
      "li",
      { title: code },
      withCode(text),
      " ",
      line !== null && h("button", { class: "link", onclick: () => find({ line }) }, "Show the line"),
    );
  const hasSome = figures.warnings.length > 0;
  return h(
    "section",
    { class: hasSome ? "warnings some scrolls" : "warnings scrolls", tabindex: 0, "aria-label": "Warnings" },
    h("b", {}, hasSome ? `Read first: ${counted(figures.warnings.length, "warning")}` : "No warnings."),
    h("ul", {}, figures.warnings.map(itemOf)),
    h(
      "details",
      {},
      h("summary", {}, "What the figures assume"),
      h(
        "ul",
        {},
        figures.assumptions.map((text) => h("li", {}, withCode(text))),
      ),
    ),
  );
}

function toolbar() {
  const onkeydown = (/** @type {any} */ event) => {
    if (event.key === "Enter" && /^\d{1,9}$/.test(event.target.value.trim())) {
      void find({ line: Number(event.target.value) });
      listing.element.focus();
    }
  };
  return h(
    "div",
    { class: "buttons" },
    h("button", { onclick: previousChange }, "Previous change ", h("kbd", {}, "P")),
    h("button", { onclick: nextChange }, "Next change ", h("kbd", {}, "N")),
    h("button", { onclick: nextWord }, "Next F or S ", h("kbd", {}, "W")),
    h("input", {
      id: "go-to-line",
      type: "text",
      inputmode: "numeric",
      placeholder: "Go to line",
      "aria-label": "Go to line",
      onkeydown,
    }),
    h("button", { class: "main", onclick: () => openStep("save") }, "Next: save"),
  );
}

/**
 * @param {Row} row
 * @param {View} view
 */
function reasons(row, view) {
  const piece = `This block is added. It is a part of the move on line ${row.line}, on the same straight line.`;
  const inForce = whereabouts?.peaks ? " It runs with the last F and S before it." : "";
  const none = `Line ${row.line} has no F or S word.${inForce}`;
  return [
    row.before.length === 0 ? h("p", {}, piece) : row.words.length === 0 && h("p", { class: "soft" }, none),
    h(
      "div",
      {},
      row.words.map((word) => reasonOf(word, view)),
    ),
    h("small", { id: "peaks" }, whereabouts?.peaks),
  ];
}

/**
 * @param {Word} word
 * @param {View} view
 */
function reasonOf({ sentence, is_changed, tool, keep, remedy, field }, view) {
  const lock = tool && findField(view, `tool.${tool}.locked`);
  const isLocked = lock && lock.value === "true";
  const mayLock = lock && lock.standing !== "fixed" && (is_changed || isLocked);
  return h(
    "p",
    { class: is_changed ? "changed" : "kept" },
    h("span", { class: "sentence" }, withCode(sentence)),
    " ",
    keep &&
      h(
        "button",
        { onclick: () => change({ keep: { ...keep, is_kept: !keep.is_kept } }) },
        keep.is_kept ? `Release ${keep.word}` : `Keep ${keep.word}`,
      ),
    mayLock &&
      h("button", { onclick: () => setField(lock.id, String(!isLocked)) }, `${isLocked ? "Unlock" : "Lock"} ${tool}`),
    field && h("button", { onclick: () => goToField(field) }, "Give the missing fact"),
    !field && remedy && h("small", {}, withCode(`To allow more: ${remedy}.`)),
  );
}
