// Step 4: the three files, and the command that writes the same program.

import { nameOf } from "./choice.js";
import { h } from "./dom.js";
import { faultAt, findField, goToField } from "./fields.js";
import { counted } from "./numbers.js";
import { act, close, openStep, readAgain, store } from "./store.js";

/** The files that the user has agreed to replace. */
let replaced = "";
let copied = "";

/**
 * What the user has typed, and edgelife does not use. Saving waits for each.
 * @param {View} view
 */
export function openPoints(view) {
  const stocks = view.stocks.filter((stock) => store.typedStock.has(stock.number));
  const refused = [...store.faults.keys()].flatMap((id) => findField(view, id) ?? []);
  return [
    ...stocks.map((stock) => ({
      id: `stock.${stock.number}`,
      text: "You typed sizes of the stock, and have not confirmed them.",
    })),
    ...refused.map((field) => ({ id: field.id, text: `What you typed for "${field.label}" was not accepted.` })),
  ];
}

/**
 * @param {View} view
 * @param {Result} result
 */
export function save(view, result) {
  const { program, job, sheet, job_exists, job_changes, replaces, is_saved } = view.save;
  const ofMachine = { id: "confirm-machine", text: "The machine, or one of its settings, is still a guess." };
  const points = [...(view.is_machine_guessed ? [ofMachine] : []), ...openPoints(view), ...waitingGoal()];
  const mayReplace = replaces.length > 0 && replaced === `${view.revision} ${replaces}`;
  const ofJob = job_exists ? "Your facts are added, and your comments stay." : "It holds the facts that you gave.";
  const warnings = result.figures.warnings.length;
  const isWaiting = points.length > 0 || (replaces.length > 0 && !mayReplace);
  const onclick = () => act({ save: { revision: view.revision, may_replace: mayReplace } }, "save");
  return h(
    "main",
    { id: "save", class: "scrolls" },
    h(
      "section",
      { class: "card" },
      h("h2", {}, "Files"),
      h(
        "dl",
        {},
        file("The verified program", program, aboutProgram(view, result)),
        (job_changes || job_exists) && file("The job file", job, job_changes ? ofJob : "It is up to date."),
        file("The setup sheet", sheet, "One page to print, with parts per edge and when to change each tool."),
      ),
      warnings > 0 &&
        h(
          "p",
          { class: "note" },
          h("button", { class: "link", onclick: () => openStep("check") }, `Read the ${counted(warnings, "warning")}`),
          " before you run this program.",
        ),
      h(
        "div",
        {},
        points.map(({ id, text }) =>
          h(
            "p",
            { class: "note" },
            text,
            " ",
            h("button", { class: "link", onclick: () => goToField(id) }, "Go there"),
          ),
        ),
      ),
      replaces.length > 0 && replaceBox(view, mayReplace),
      h(
        "div",
        { class: "buttons" },
        h("button", { id: "save-button", class: "main", disabled: isWaiting, onclick }, "Save"),
        h("a", { href: "sheet", target: "_blank", rel: "noopener" }, "Open the setup sheet to print it"),
      ),
      faultAt("save"),
      store.faults.has("save") && h("button", { onclick: () => readAgain("save") }, "Read the files again"),
      h(
        "p",
        { class: "saved", role: "status" },
        is_saved && "Saved. Your original is unchanged. Prove the new program as you would prove any new program.",
      ),
    ),
    command(view),
    h("button", { onclick: close }, is_saved ? "Close edgelife" : "Close edgelife without saving"),
  );
}

function waitingGoal() {
  const goal = store.waitingGoal;
  const text = goal && `The goal "${nameOf(goal)}" waits for its facts. Give them, or choose another goal.`;
  return text ? [{ id: `goal.${goal}`, text }] : [];
}

/**
 * @param {View} view
 * @param {Result} result
 */
function aboutProgram({ choice }, { figures }) {
  const goal = `Goal: ${choice.goal ? nameOf(choice.goal) : choice.flags}.`;
  if (figures.changed_words === 0) {
    return `${goal} No F or S changes.`;
  }
  return `${goal} edgelife has read it again and checked it against the original. It also gets comments that mark the changes.`;
}

/**
 * @param {string} what
 * @param {string} path
 * @param {string} about
 */
function file(what, path, about) {
  return h("div", {}, h("dt", {}, what), h("dd", {}, h("code", {}, path), h("small", {}, about)));
}

/**
 * @param {View} view
 * @param {boolean} checked
 */
function replaceBox({ revision, save }, checked) {
  const onchange = (/** @type {any} */ event) => {
    replaced = event.target.checked ? `${revision} ${save.replaces}` : "";
    store.draw();
  };
  const text = `Replace what is there already: ${save.replaces.join(" and ")}`;
  return h(
    "p",
    { class: "note" },
    h("label", {}, h("input", { id: "replace", type: "checkbox", checked, onchange }), text),
  );
}

/** @param {View} view */
function command({ save }) {
  const copy = async () => {
    await navigator.clipboard.writeText(save.command);
    copied = save.command;
    store.draw();
  };
  return h(
    "section",
    { class: "card" },
    h("h2", {}, "The same result without this page"),
    h(
      "p",
      {},
      "After you save, this command writes the same program, byte for byte. Use it as a step after your CAM post.",
    ),
    h("pre", { id: "command" }, save.command),
    h("button", { onclick: copy }, copied === save.command ? "Copied" : "Copy the command"),
  );
}
