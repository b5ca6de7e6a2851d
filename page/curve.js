// Cycle time against wear or cost. Each point is a rewrite that can be picked, with the mouse or the arrow keys.

import { h } from "./dom.js";
import { percentChange, round, ticks } from "./numbers.js";
import { store } from "./store.js";

const [WIDTH, HEIGHT] = [760, 290];
const AREA = { left: 64, right: WIDTH - 18, top: 26, bottom: HEIGHT - 38 };
/** @type {Record<string, number>} */
const ARROWS = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

/** @type {"wear" | "cost"} */
let wantedAxis = "wear";

/**
 * @param {Goal | null} one
 * @param {Goal | null} other
 */
export function isSameGoal(one, other) {
  return JSON.stringify(one) === JSON.stringify(other);
}

/** @param {Totals} totals */
export function describeTotals({ cycle_min, wear, cost }) {
  /** @type {[string, Pair][]} */
  const figures = [
    ["cycle", cycle_min],
    ["wear", wear],
    ["cost", cost],
  ];
  const known = figures.flatMap(([name, pair]) => (percentChange(pair) ? `${name} ${percentChange(pair)}` : []));
  return known.every((text) => text.endsWith("same")) ? "no gain" : known.join(", ");
}

/**
 * From the least to the greatest of `values`, with some room.
 * @param {number[]} values
 */
function spanOf(values) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const room = 0.08 * (high - low) + 0.01 * high;
  return [Math.max(low - room, 0), high + room];
}

/**
 * @param {View} view
 * @param {Result} result
 * @param {(goal: Goal) => string} nameOf
 * @param {(goal: Goal) => unknown} pick
 */
export function curve(view, result, nameOf, pick) {
  const hasCost = result.totals.cost.before !== null;
  const axis = hasCost ? wantedAxis : "wear";
  const height = (/** @type {number | null} */ value) => (value ?? 0) * (axis === "wear" ? 100 : 1);
  if (!result.totals[axis].before || !result.totals.cycle_min.before) {
    return h(
      "p",
      { class: "empty" },
      "There is no curve, because no tool has a tool-life figure. See Facts for what is missing.",
    );
  }
  const original = [result.totals.cycle_min.before, height(result.totals[axis].before)];
  const placeOf = (/** @type {Totals} */ totals) => [totals.cycle_min.after ?? 0, height(totals[axis].after)];
  const isPicked = (/** @type {Mark} */ mark) => isSameGoal(mark.goal, view.choice.goal);
  const marks = result.marks
    .filter((mark) => isPicked(mark) || typeof mark.goal === "string" || !mark.is_missed)
    .sort((a, b) => placeOf(a.totals)[0] - placeOf(b.totals)[0] || nameOf(a.goal).localeCompare(nameOf(b.goal)));
  const chosen = placeOf(result.totals);
  const all = [original, chosen, ...marks.map((mark) => placeOf(mark.totals))];
  const [across, up] = [0, 1].map((side) => spanOf(all.map((place) => place[side])));
  const x = (/** @type {number} */ value) =>
    AREA.left + ((value - across[0]) / (across[1] - across[0])) * (AREA.right - AREA.left);
  const y = (/** @type {number} */ value) =>
    AREA.bottom - ((value - up[0]) / (up[1] - up[0])) * (AREA.bottom - AREA.top);

  const idOf = (/** @type {Goal} */ goal) => `mark-${typeof goal === "string" ? goal : goal.point}`;
  /** @param {KeyboardEvent} event */
  const onkeydown = async (event) => {
    const place = marks.findIndex((mark) => idOf(mark.goal) === document.activeElement?.id);
    const next = event.key === " " || event.key === "Enter" ? marks[place] : marks[place + ARROWS[event.key]];
    if (next) {
      event.preventDefault();
      document.getElementById(idOf(next.goal))?.focus();
      await pick(next.goal);
    }
  };
  const tabStop = marks.find(isPicked) ?? marks[0];
  /** @param {Mark} mark */
  const pointOf = (mark) => {
    const [cx, cy] = [x(placeOf(mark.totals)[0]), y(placeOf(mark.totals)[1])];
    const label = `${nameOf(mark.goal)}: ${describeTotals(mark.totals)}`;
    const properties = {
      id: idOf(mark.goal),
      class: typeof mark.goal === "string" ? "mark named" : "mark",
      role: "radio",
      tabindex: mark === tabStop ? 0 : -1,
      "aria-checked": String(isPicked(mark)),
      "aria-label": label,
      onclick: () => pick(mark.goal),
    };
    return h(
      "g",
      properties,
      h("title", {}, label),
      h("circle", { class: "reach", cx, cy, r: 14 }),
      h("circle", { cx, cy, r: 6 }),
    );
  };
  const isOfCurve = (/** @type {Mark} */ { goal }) =>
    typeof goal !== "string" || goal === "longest-life" || goal === "same-cycle";
  const line = marks.filter(isOfCurve).map((mark) => `${x(placeOf(mark.totals)[0])},${y(placeOf(mark.totals)[1])}`);
  const isNearRight = x(chosen[0]) > WIDTH - 150;
  return h(
    "figure",
    { class: "curve" },
    h(
      "figcaption",
      {},
      "Click a point. Lower is better for the tools, and further left is faster. The filled points are the named goals. ",
      "A hollow point may raise speeds, also where the life estimate is uncertain.",
      !result.is_curve_complete && h("span", { class: "working" }, " More points are coming…"),
      hasCost && axisChoice(axis),
    ),
    h(
      "svg",
      { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "radiogroup", "aria-label": "Cycle time against wear", onkeydown },
      grid(ticks(across[0], across[1], 9), ticks(up[0], up[1], 6), x, y),
      h(
        "text",
        { x: 4, y: 12 },
        axis === "wear" ? "Wear of all tools for one part, in % of an edge" : "Cost of one part",
      ),
      h("polyline", { points: line.join(" ") }),
      h("path", { class: "original", d: `M${x(original[0]) - 9} ${y(original[1]) - 9}l18 18m0 -18l-18 18` }),
      h("text", { class: "name", x: x(original[0]), y: y(original[1]) - 14, "text-anchor": "middle" }, "original"),
      h("g", {}, marks.map(pointOf)),
      h("circle", { class: "chosen", cx: x(chosen[0]), cy: y(chosen[1]), r: 10 }),
      h(
        "text",
        { class: "name chosen", x: x(chosen[0]), y: y(chosen[1]) + 24, "text-anchor": isNearRight ? "end" : "start" },
        `your choice: ${round(chosen[0])} min`,
      ),
    ),
  );
}

/**
 * @param {number[]} across
 * @param {number[]} up
 * @param {(value: number) => number} x
 * @param {(value: number) => number} y
 */
function grid(across, up, x, y) {
  return h(
    "g",
    { "aria-hidden": "true" },
    across.flatMap((value) => [
      h("line", { x1: x(value), x2: x(value), y1: AREA.top, y2: AREA.bottom }),
      h("text", { x: x(value), y: AREA.bottom + 15, "text-anchor": "middle" }, String(value)),
    ]),
    up.flatMap((value) => [
      h("line", { x1: AREA.left, x2: AREA.right, y1: y(value), y2: y(value) }),
      h("text", { x: AREA.left - 6, y: y(value) + 4, "text-anchor": "end" }, String(value)),
    ]),
    h("text", { x: (AREA.left + AREA.right) / 2, y: HEIGHT - 4, "text-anchor": "middle" }, "Cycle time, min"),
  );
}

/** @param {string} axis */
function axisChoice(axis) {
  const onchange = (/** @type {any} */ event) => {
    wantedAxis = event.target.value;
    store.draw();
  };
  return h(
    "select",
    { id: "curve-axis", value: axis, "aria-label": "What the curve shows", onchange },
    h("option", { value: "wear" }, "Show wear"),
    h("option", { value: "cost" }, "Show cost"),
  );
}
