// One fact as a field of a form: its value, where that comes from, and the way to confirm a guess.

import { h, withCode } from "./dom.js";
import { sentence } from "./numbers.js";
import { change, openStep, store } from "./store.js";

/** The facts that stand beside the goals. */
const OF_CHOICE = /^(switch\.|goal\.|job\.(feed_rise|parts$|costs\.))|\.locked$/;

/** The box that the user has typed into since it got the focus. */
let typedInto = "";

/**
 * @param {View} view
 * @param {string} id
 */
export function findField(view, id) {
  const { machine, job, tools } = view.form;
  return [...machine, ...job, ...tools.flatMap((tool) => tool.fields)].find((field) => field.id === id);
}

/**
 * Opens the step that has a field, and puts the cursor there.
 * @param {string} id
 */
export function goToField(id) {
  openStep(OF_CHOICE.test(id) ? "choice" : "facts");
  const element = document.getElementById(id);
  element?.closest("details")?.setAttribute("open", "");
  element?.scrollIntoView({ block: "center" });
  (element?.querySelector("input") ?? element)?.focus();
}

/**
 * @param {string} id
 * @param {string} text
 */
export function setField(id, text) {
  return change({ field: { id, text } }, id, text);
}

/** @param {string} place */
export function faultAt(place) {
  const fault = store.faults.get(place);
  return fault && h("p", { class: "fault", role: "alert" }, withCode(`${sentence(fault.message)} ${fault.remedy}`));
}

/**
 * @param {Standing} standing
 * @param {string} source
 */
export function sourceOf(standing, source) {
  return source !== "" && h("span", { class: `source ${standing}` }, source);
}

/**
 * @param {Field | undefined} field
 * @param {{confirms?: boolean, onAccepted?: () => void}} [options] `confirms` is false if a group has the button.
 */
export function fieldOf(field, { confirms = true, onAccepted } = {}) {
  if (!field) {
    return null;
  }
  const { id, label, standing } = field;
  /** @param {string} text */
  const set = async (text) => (await setField(id, text)) && onAccepted?.();
  const confirm = async () => (await set(field.value)) && document.getElementById(id)?.focus();
  const isFlag = field.control === "flag";
  return h(
    "div",
    { class: `field ${standing} ${field.control}` },
    isFlag ? h("label", {}, checkbox(field), label) : h("label", { for: id }, label),
    h(
      "div",
      { class: "control" },
      !isFlag && controlOf(field, set),
      field.unit && h("span", { class: "unit" }, field.unit),
      standing === "guess" &&
        confirms &&
        h("button", { onclick: confirm, "aria-label": `Confirm ${label}` }, "Confirm"),
    ),
    h("small", { id: `${id}-about` }, sourceOf(standing, field.source) || field.help),
    faultAt(id),
  );
}

/**
 * @param {Field} field
 * @param {string} [label] For a box that has no label beside it.
 */
export function checkbox(field, label) {
  return h("input", {
    id: field.id,
    type: "checkbox",
    "aria-label": label,
    checked: field.value === "true",
    disabled: field.standing === "fixed",
    title: field.source,
    onchange: (/** @type {any} */ event) => change({ field: { id: field.id, text: String(event.target.checked) } }),
  });
}

/**
 * @param {Field} field
 * @param {(text: string) => unknown} set
 */
function controlOf(field, set) {
  const { id, options } = field;
  const value = store.faults.get(id)?.typed ?? field.value;
  const common = {
    id,
    value,
    title: field.help,
    disabled: field.standing === "fixed",
    "aria-describedby": `${id}-about`,
    "aria-invalid": store.faults.has(id) && "true",
    onchange: (/** @type {any} */ event) => set(event.target.value),
  };
  const optionOf = (/** @type {[string, string]} */ [key, name]) => h("option", { value: key }, name);
  if (field.control === "choice") {
    const isListed = value === "" || options.some(([key]) => key === value);
    return [
      h("select", common, optionOf(["", "not given"]), options.map(optionOf), !isListed && optionOf([value, value])),
    ];
  }
  // To type a guess again confirms it, but the browser reports no change for that.
  const confirmTyped = (/** @type {any} */ { target }) =>
    field.standing === "guess" && typedInto === id && target.value === field.value && set(field.value);
  const input = {
    ...common,
    type: "text",
    autocomplete: "off",
    spellcheck: "false",
    onfocus: () => void (typedInto = ""),
    oninput: () => void (typedInto = id),
    onblur: confirmTyped,
    onkeydown: (/** @type {KeyboardEvent} */ event) => void (event.key === "Enter" && confirmTyped(event)),
  };
  if (field.control === "search") {
    return [h("input", { ...input, list: `${id}-list` }), h("datalist", { id: `${id}-list` }, options.map(optionOf))];
  }
  return [h("input", { ...input, inputmode: "decimal" })];
}
