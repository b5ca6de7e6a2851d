// Step 2: a named goal or a point of the curve, and what must not change.

import { curve, describeTotals, isSameGoal } from "./curve.js";
import { h } from "./dom.js";
import { checkbox, faultAt, fieldOf, findField, goToField } from "./fields.js";
import { change, openStep, store } from "./store.js";

/** @type {Record<NamedGoal, {name: string, about: string, needs: string[]}>} */
const GOALS = {
  "longest-life": { name: "Longest life", about: "The most parts from an edge. The cycle may get longer.", needs: [] },
  "same-cycle": { name: "Same cycle", about: "The least wear, and the cycle is no longer than now.", needs: [] },
  fastest: { name: "Fastest at no more wear", about: "The shortest cycle in which no tool wears more.", needs: [] },
  "least-cost": {
    name: "Least cost",
    about: "Machine time and edges together, in any currency.",
    needs: ["job.costs.machine_per_hour", "job.costs.edge", "job.costs.change_min"],
  },
  batch: { name: "Last this batch", about: "The shortest cycle with no change of edge.", needs: ["job.parts"] },
  "better-tool": { name: "A better tool", about: "Turn the longer life of a new tool into speed.", needs: [] },
};

/** @param {Goal} goal */
export function nameOf(goal) {
  return typeof goal === "string" ? GOALS[goal].name : "Least wear in this cycle";
}

/** @param {Goal} goal */
function pick(goal) {
  const view = /** @type {View} */ (store.view);
  store.waitingGoal = typeof goal === "string" && lacksFacts(goal, view) ? goal : null;
  if (store.waitingGoal) {
    return store.draw();
  }
  return change({ goal });
}

/**
 * @param {NamedGoal} goal
 * @param {View} view
 */
function lacksFacts(goal, view) {
  if (view.result?.marks.some((mark) => mark.goal === goal)) {
    return false;
  }
  if (goal === "better-tool") {
    return view.choice.life_ratio === null;
  }
  return GOALS[goal].needs.some((id) => findField(view, id)?.standing === "missing");
}

/**
 * @param {View} view
 * @param {Result} result
 */
export function choice(view, result) {
  const goals = /** @type {NamedGoal[]} */ (Object.keys(GOALS));
  return h(
    "main",
    { id: "choice" },
    h(
      "div",
      { class: "scrolls" },
      h(
        "div",
        { role: "radiogroup", "aria-label": "Goal" },
        goals.map((goal) => goalOf(goal, view, result)),
      ),
      view.choice.goal === null && h("p", {}, "The flags have set the goal: ", h("code", {}, view.choice.flags)),
      switches(view, result),
    ),
    h(
      "div",
      { class: "scrolls" },
      curve(view, result, nameOf, pick),
      result.asks.length > 0 && moreToGain(result.asks[0]),
      tools(view, result),
      keptWords(result),
      h(
        "div",
        { class: "soft" },
        [...result.figures.advice, ...result.figures.cautions].map((text) => h("p", {}, text)),
      ),
      h("button", { class: "main", onclick: () => openStep("check") }, "Next: check the changes"),
    ),
  );
}

/** @param {Result["asks"][number]} ask */
function moreToGain({ field, what, why }) {
  return h(
    "p",
    {},
    "This would help most. ",
    h("button", { class: "link", onclick: () => goToField(field) }, what),
    ": ",
    why,
  );
}

/**
 * @param {NamedGoal} goal
 * @param {View} view
 * @param {Result} result
 */
function goalOf(goal, view, result) {
  const { name, about, needs } = GOALS[goal];
  const isOpen = store.waitingGoal ? store.waitingGoal === goal : isSameGoal(goal, view.choice.goal);
  const mark = result.marks.find((mark) => mark.goal === goal);
  // Every goal is checked against the batch, so its size stays in sight.
  const hasBatch = goal === "batch" && mark !== undefined;
  const onAccepted = () => store.waitingGoal === goal && pick(goal);
  return h(
    "div",
    { class: isOpen ? "goal open" : "goal" },
    h(
      "label",
      { title: about },
      h("input", { id: `goal.${goal}`, type: "radio", name: "goal", checked: isOpen, onchange: () => pick(goal) }),
      h("b", {}, name),
      h("small", {}, mark && describeTotals(mark.totals), mark?.is_missed && missedText(mark)),
    ),
    isOpen &&
      h("p", { class: "soft" }, about, store.waitingGoal === goal && " It starts when these boxes are filled in."),
    (isOpen || hasBatch) &&
      h(
        "div",
        { class: "fields" },
        needs.map((id) => fieldOf(findField(view, id), { onAccepted })),
      ),
    isOpen && goal === "better-tool" && lifeRatio(view),
  );
}

/** @param {Mark} mark */
function missedText(mark) {
  return mark.misses_batch ? "; an edge does not last the batch" : "; the goal is missed";
}

/** @param {View} view */
function lifeRatio(view) {
  const id = "life-ratio";
  const onchange = async (/** @type {any} */ { target }) => {
    if (target.value.trim() === "") {
      store.faults.delete(id);
    } else if (await change({ "life-ratio": target.value }, id, target.value)) {
      store.waitingGoal = null;
    }
    store.draw();
  };
  const value = store.faults.get(id)?.typed ?? String(view.choice.life_ratio ?? "");
  return h(
    "div",
    { class: "field number" },
    h("label", { for: id }, "The new tools last"),
    h(
      "div",
      { class: "control" },
      h("input", { id, type: "text", inputmode: "decimal", value, onchange }),
      h("span", { class: "unit" }, "times as long"),
    ),
    h("small", {}, "At the original F and S. Lock each tool that you do not replace."),
    faultAt(id),
  );
}

/**
 * @param {View} view
 * @param {Result} result
 */
function switches(view, result) {
  const isFastest = view.choice.goal === "fastest" && result.has_stock;
  const setsFeedsByBlock = isFastest || view.choice.switches["adapt-feed"];
  /**
   * @param {string} name
   * @param {string} label
   * @param {string} help
   * @param {{checked?: boolean, disabled?: boolean}} [state]
   */
  const switchOf = (name, label, help, state) => {
    const onchange = (/** @type {any} */ event) => change({ switch: { name, is_on: event.target.checked } });
    const input = h("input", {
      id: `switch.${name}`,
      type: "checkbox",
      checked: view.choice.switches[name],
      onchange,
      ...state,
    });
    return h("div", { class: "field flag" }, h("label", {}, input, label), h("small", {}, help));
  };
  const onlySafeIf = "This is only safe if the stock and the tools are right.";
  const needsStock = "Confirm the stock under Facts first.";
  return h(
    "section",
    { class: "card" },
    h("h2", {}, "Allow more"),
    switchOf(
      "adapt-feed",
      "Faster feeds in air and light cuts",
      result.has_stock ? `${isFastest ? "This goal always uses them. " : ""}${onlySafeIf}` : needsStock,
      { checked: setsFeedsByBlock, disabled: isFastest || !result.has_stock },
    ),
    switchOf(
      "split-moves",
      "Split long moves",
      result.has_stock ? "Adds blocks, so that the part of a move in air runs faster." : needsStock,
      { disabled: !result.has_stock },
    ),
    fieldOf(findField(view, "job.feed_rise")),
    switchOf("trust-law", "Trust the life estimate", "Change speeds also where the gain is uncertain."),
  );
}

/**
 * @param {View} view
 * @param {Result} result
 */
function tools(view, result) {
  const heads = ["Lock", "Tool", "Cutting, min", "Parts per edge", "Change", "Likely range"];
  /** @param {ToolFigures} tool */
  const rowOf = (tool) => {
    const lock = findField(view, `tool.${tool.key}.locked`);
    const cells = tool.no_wear && !tool.range ? [] : [tool.parts_per_edge, tool.change, tool.range];
    return h(
      "tr",
      {},
      h("td", {}, lock && checkbox(lock, `Lock ${tool.key}`)),
      h("td", {}, tool.name, tool.range && tool.no_wear && h("small", {}, tool.no_wear)),
      h("td", {}, tool.cut_min),
      cells.map((cell) => h("td", {}, cell)),
      cells.length === 0 && h("td", { colspan: 3, class: "soft" }, tool.no_wear),
    );
  };
  return h(
    "table",
    {},
    h(
      "thead",
      {},
      h(
        "tr",
        {},
        heads.map((head) => h("th", {}, head)),
      ),
    ),
    h("tbody", {}, result.figures.tools.map(rowOf)),
  );
}

/** @param {Result} result */
function keptWords({ kept }) {
  const buttonOf = (/** @type {Result["kept"][number]} */ { line, word }) =>
    h("button", { onclick: () => change({ keep: { line, word, is_kept: false } }) }, `Release ${word} on line ${line}`);
  return h(
    "p",
    { class: "soft buttons" },
    "The F and S of a locked tool do not change. ",
    kept.length === 0 ? "To keep one word, click it under Check." : "You keep these words:",
    kept.map(buttonOf),
  );
}
