// The stock of each setup as a form. The drawing follows each key, and edgelife gets the sizes when they are confirmed.

import { h } from "./dom.js";
import { faultAt, sourceOf } from "./fields.js";
import { change, store } from "./store.js";
import { Toolpath } from "./toolpath.js";

/** @type {Record<Sizes["outline"], Record<string, string>>} */
const LABELS = {
  bar: { diameter: "Diameter", face_z: "Raw face at Z", length: "Length (optional)", bore: "Bore (optional)" },
  block: { x_min: "X from", x_max: "X to", y_min: "Y from", y_max: "Y to", z_min: "Z bottom", z_max: "Z top" },
  round: {
    diameter: "Diameter",
    bore: "Bore (optional)",
    x: "Centre X",
    y: "Centre Y",
    z_min: "Z bottom",
    z_max: "Z top",
  },
};

const toolpath = new Toolpath();
/** The number of the setup that is drawn. */
let drawn = 0;

/** @param {StockForm} stock */
function sizesOf(stock) {
  return store.typedStock.get(stock.number) ?? stock.sizes;
}

/** @param {StockForm} stock */
export function isUnconfirmed(stock) {
  return stock.standing === "guess" || stock.standing === "missing" || store.typedStock.has(stock.number);
}

/** @param {View} view */
export function stockDrawing(view) {
  const drawable = view.stocks.filter((stock) => stock.drawing !== null);
  const stock = drawable.find((stock) => stock.number === drawn) ?? drawable[0];
  if (!stock) {
    return h("p", { class: "empty" }, "The program has no cut to draw.");
  }
  return h(
    "figure",
    { class: "drawing" },
    h(
      "figcaption",
      {},
      h("b", {}, stock.title),
      isUnconfirmed(stock) ? " The dashed stock is not confirmed." : " The grey area is the stock.",
      " The red mark is the work zero.",
    ),
    toolpath.show(stock.drawing ?? 0, sizesOf(stock), isUnconfirmed(stock)),
  );
}

/** @param {View} view */
export function stockForms(view) {
  return h(
    "section",
    { class: "card" },
    h("h2", {}, "Stock"),
    h(
      "p",
      { class: "soft" },
      "Give the real blank, measured from the work zero. When you confirm it, edgelife makes feeds much faster outside ",
      "these sizes, and somewhat faster in light cuts. You can switch that off under Choice.",
    ),
    view.stocks.map((stock) => formOf(stock, view)),
  );
}

/**
 * @param {StockForm} stock
 * @param {unknown} request
 */
async function send(stock, request) {
  const typed = store.typedStock.get(stock.number);
  if ((await change(request, `stock.${stock.number}`)) && store.typedStock.get(stock.number) === typed) {
    store.typedStock.delete(stock.number);
    store.draw();
  }
}

/**
 * @param {StockForm} stock
 * @param {View} view
 */
function formOf(stock, view) {
  const { number, standing } = stock;
  const [id, sizes, isTyped] = [`stock.${number}`, sizesOf(stock), store.typedStock.has(number)];
  const confirm = () => send(stock, { stock: { number, sizes: sizesOf(stock) } });
  const undo = () => {
    store.typedStock.delete(number);
    store.faults.delete(id);
    store.draw();
  };
  const showInDrawing = () => {
    if (drawn !== number) {
      drawn = number;
      store.draw();
    }
  };
  const isOpen = standing !== "fixed";
  return h(
    "fieldset",
    { id, class: isUnconfirmed(stock) ? "guess" : "given", disabled: !isOpen, onclick: showInDrawing },
    h("legend", {}, stock.title, " ", sourceOf(isTyped ? "guess" : standing, isTyped ? "not confirmed" : stock.source)),
    sizes && h("div", { class: "sizes" }, inputsOf(stock, sizes, view, { confirm, onfocus: showInDrawing })),
    faultAt(id),
    h(
      "div",
      { class: "buttons" },
      isOpen && sizes && isUnconfirmed(stock) && h("button", { class: "main", onclick: confirm }, "Confirm this stock"),
      isTyped && h("button", { onclick: undo }, "Undo my typing"),
      isOpen &&
        sizes &&
        number > 0 &&
        h("button", { onclick: () => send(stock, { "part-has-not-moved": { number } }) }, "The part has not moved"),
      stock.is_in_job && h("button", { onclick: () => send(stock, { "forget-stock": { number } }) }, "Remove"),
    ),
  );
}

/**
 * @param {StockForm} stock
 * @param {Sizes} sizes
 * @param {View} view
 * @param {{confirm: () => void, onfocus: () => void}} handlers
 */
function inputsOf(stock, sizes, view, { confirm, onfocus }) {
  /** @param {Sizes} typed */
  const type = (typed) => {
    store.typedStock.set(stock.number, typed);
    store.draw();
  };
  const inputs = Object.entries(LABELS[sizes.outline]).map(([key, label]) =>
    h(
      "label",
      {},
      label,
      h(
        "span",
        { class: "control" },
        h("input", {
          id: `stock.${stock.number}.${key}`,
          type: "text",
          inputmode: "decimal",
          autocomplete: "off",
          value: sizes.values[key] ?? "",
          onfocus,
          oninput: (/** @type {any} */ { target }) =>
            type({ ...sizes, values: { ...sizes.values, [key]: target.value } }),
          onkeydown: (/** @type {KeyboardEvent} */ event) => void (event.key === "Enter" && confirm()),
        }),
        h("span", { class: "unit" }, view.units === "inch" ? "in" : "mm"),
      ),
    ),
  );
  const outline = h(
    "select",
    {
      id: `stock.${stock.number}.outline`,
      value: sizes.outline,
      onfocus,
      onchange: (/** @type {any} */ { target }) => type({ ...sizes, outline: target.value }),
    },
    h("option", { value: "block" }, "a block"),
    h("option", { value: "round" }, "a round bar, upright"),
  );
  return sizes.outline === "bar" ? inputs : [...inputs, h("label", {}, "Shape", outline)];
}
