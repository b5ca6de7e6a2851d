// Speed, feed, chip and power along the cycle, before and after. A click picks the block that runs at that time.

import { box, colour, freshContext } from "./dom.js";
import { round } from "./numbers.js";
import { ask, store } from "./store.js";

/** In pixels. */
const TITLE_HEIGHT = 14;

export class Charts {
  element = box("charts");
  #canvas = document.createElement("canvas");
  /** @type {ChartData | null} */
  #data = null;
  /** @type {number[] | null} */
  #selected = null;
  #shown = "";

  /** @param {(row: number) => void} onPick */
  constructor(onPick) {
    const canvas = this.#canvas;
    canvas.role = "img";
    canvas.ariaLabel = "Charts of speed, feed, chip and power along the cycle";
    this.element.append(canvas);
    new ResizeObserver(() => this.#paint()).observe(canvas);
    canvas.onclick = async (event) => {
      const minutes = (event.offsetX / canvas.clientWidth) * (this.#data?.minutes ?? 0);
      const row = await ask({ "row-at": { minutes } });
      if (typeof row === "number") {
        onPick(row);
      }
    };
  }

  /** @param {number[] | null} selected When the selected block starts and ends, in minutes. */
  show(selected) {
    this.#selected = selected;
    void this.#load(`${store.view?.revision} ${store.view?.units}`);
    this.#paint();
    return this.element;
  }

  /** @param {string} wanted */
  async #load(wanted) {
    if (wanted !== this.#shown) {
      this.#shown = wanted;
      const data = await ask("charts");
      if (data && wanted === this.#shown) {
        this.#data = data;
        this.#paint();
      }
    }
  }

  #paint() {
    const [data, { clientWidth: width, clientHeight }] = [this.#data, this.#canvas];
    if (!data || width === 0) {
      return;
    }
    const context = freshContext(this.#canvas);
    const height = clientHeight / data.charts.length;
    if (this.#selected && data.minutes > 0) {
      const [left, right] = this.#selected.map((minutes) => (minutes / data.minutes) * width);
      context.fillStyle = colour("selected-band");
      context.fillRect(Math.min(left, width - 3), 0, Math.max(right - left, 3), clientHeight);
    }
    data.charts.forEach((chart, place) => paintChart(context, chart, width, place * height, height));
  }
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {ChartData["charts"][number]} chart
 * @param {number} width
 * @param {number} top
 * @param {number} height
 */
function paintChart(context, { title, sides }, width, top, height) {
  const peaks = sides.map((columns) => Math.max(...columns));
  const [most, bottom] = [Math.max(...peaks), top + height - 2];
  const [before, after] = peaks.map(round);
  context.fillStyle = colour("ink");
  context.fillText(
    `${title}: ${most === 0 ? "not known" : `at most ${before}${before === after ? "" : ` → ${after}`}`}`,
    2,
    top + 11,
  );
  const y = (/** @type {number} */ value) => bottom - (value / (most || 1)) * (height - TITLE_HEIGHT - 4);
  const outlines = sides.map((columns) => {
    const [path, step] = [new Path2D(), width / columns.length];
    path.moveTo(0, bottom);
    columns.forEach((value, column) => {
      path.lineTo(column * step, y(value));
      path.lineTo((column + 1) * step, y(value));
    });
    path.lineTo(width, bottom);
    return path;
  });
  context.fillStyle = colour("before-area");
  context.fill(outlines[0]);
  context.strokeStyle = colour("after");
  context.lineWidth = 1.3;
  context.stroke(outlines[1]);
}
