// The stock of each setup as a form. The drawing follows each key, and edgelife gets the sizes when they are confirmed.

import { h } from "./dom.js";
import { faultAt, sourceOf } from "./fields.js";
import { mmEach, readTyped, tidy } from "./numbers.js";
import { change, store } from "./store.js";
import { Toolpath } from "./toolpath.js";

/** @type {Record<Sizes["outline"], Record<string, string>>} */
const LABELS = {
  bar: { diameter: "Diameter", face_z: "Raw face at Z", bore: "Bore (0 if solid)", length: "Length (optional)" },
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

/**
 * Where the work zero may be on a block of known size: for each axis, the share of the block that lies before the zero.
 * @type {{key: string, label: string, places: Record<string, Record<string, number>>}[]}
 */
const ZEROS = [
  {
    key: "zero",
    label: "X0 Y0 is at",
    places: {
      "the front left corner": { x: 0, y: 0 },
      "the back left corner": { x: 0, y: 1 },
      "the back right corner": { x: 1, y: 1 },
      "the front right corner": { x: 1, y: 0 },
      "the centre": { x: 0.5, y: 0.5 },
    },
  },
  {
    key: "z_zero",
    label: "Z0 is at",
    places: { "the top of the blank": { z: 1 }, "the bottom of the blank": { z: 0 } },
  },
];

const toolpath = new Toolpath();
/** The number of the setup that is drawn. */
let drawn = 0;

/** @param {StockForm} stock */
function sizesOf(stock) {
  return store.typedStock.get(stock.number) ?? stock.sizes;
}

/**
 * The guess stands in for each size that is not typed yet.
 * @param {StockForm} stock
 */
function drawnSizesOf(stock) {
  const sizes = sizesOf(stock);
  if (!sizes || sizes.outline !== stock.guess?.outline) {
    return sizes;
  }
  const typed = Object.entries(sizes.values).filter(([, text]) => text.trim() !== "");
  return { ...sizes, values: { ...stock.guess.values, ...Object.fromEntries(typed) } };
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
    toolpath.show(stock.drawing ?? 0, drawnSizesOf(stock), isUnconfirmed(stock)),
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
        stock.may_stay &&
        h(
          "button",
          { onclick: () => send(stock, { "part-has-not-moved": { number } }) },
          "It is the same piece, not moved",
        ),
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
          placeholder: key !== "length" && stock.guess?.values[key] && `${stock.guess.values[key]}?`,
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
  const zeros =
    stock.size && sizes.outline === "block" ? zeroChoices(stock.number, stock.size, sizes, type, onfocus) : [];
  return sizes.outline === "bar"
    ? inputs
    : [h("div", { class: "zeros" }, zeros), ...inputs, h("label", {}, "Shape", outline)];
}

/**
 * They fill in the boxes for a block of known size.
 * @param {number} number
 * @param {string[]} size
 * @param {Sizes} sizes
 * @param {(typed: Sizes) => void} type
 * @param {() => void} onfocus
 */
function zeroChoices(number, size, sizes, type, onfocus) {
  const endsOf = (/** @type {Record<string, number>} */ shares) =>
    Object.entries(shares).flatMap(([axis, share]) => {
      const length = Number(size["xyz".indexOf(axis)]);
      return [
        [`${axis}_min`, tidy(-share * length)],
        [`${axis}_max`, tidy((1 - share) * length)],
      ];
    });
  const choices = ZEROS.map(({ key, label, places }) => {
    const names = Object.keys(places);
    const chosen = names.find((name) => endsOf(places[name]).every(([key, end]) => sizes.values[key] === end));
    const onchange = (/** @type {any} */ { target }) =>
      type({ ...sizes, values: { ...sizes.values, ...Object.fromEntries(endsOf(places[target.value] ?? {})) } });
    return h(
      "label",
      {},
      label,
      h(
        "select",
        { id: `stock.${number}.${key}`, value: chosen ?? "", onchange, onfocus },
        h("option", { value: "" }, "choose, or type below"),
        names.map((name) => h("option", { value: name }, name)),
      ),
    );
  });
  return [h("p", {}, `The block is ${size[0]} in X, ${size[1]} in Y and ${size[2]} in Z.`), ...choices];
}

/**
 * Sizes that are typed and not confirmed go with the page into its new units.
 * @param {Units} from
 * @param {Units} to
 */
export function convertTypedStock(from, to) {
  const convert = (/** @type {string} */ typed) => {
    const value = (readTyped(typed) * mmEach(from)) / mmEach(to);
    return Number.isFinite(value) ? tidy(value) : typed;
  };
  for (const [number, { outline, values }] of store.typedStock) {
    const converted = Object.entries(values).map(([key, typed]) => [key, convert(typed)]);
    store.typedStock.set(number, { outline, values: Object.fromEntries(converted) });
  }
}
