// The toolpath of one setup, with its stock and the work zero: a lathe in section, a mill from above and from the front.

import { box, colour, freshContext } from "./dom.js";
import { mmEach, readTyped, ticks } from "./numbers.js";
import { ask, store } from "./store.js";

const [X, Y, Z] = [0, 1, 2];
/** In pixels: room for the numbers on the left and below, and a little on the other sides. */
const MARGIN = { left: 40, bottom: 20, other: 14 };
/** A bar of unknown length runs out of the picture. In mm. */
const ENDLESS = 1e5;

/** Its colour, its width and its dashes. @type {Record<Line["ink"], [string, number, number[]]>} */
const INKS = {
  rapid: ["before", 0.7, [4, 4]],
  air: ["before", 1, []],
  "changed-air": ["air", 1.4, []],
  cut: ["ink", 1.2, []],
  "changed-cut": ["after", 1.6, []],
};

/**
 * @typedef {{ends: number[][], bore: number, isRound: boolean}} Solid
 * The least and the greatest X, Y and Z, and the radius of the bore, in mm.
 */

/**
 * @param {Sizes} sizes
 * @param {Units} units
 * @returns {Solid | null} Nothing while a size is missing.
 */
function solidOf({ outline, values }, units) {
  const mm = (/** @type {string} */ key) => readTyped(values[key]) * mmEach(units);
  const radius = mm("diameter") / 2;
  const around = (/** @type {number} */ centre) => [centre - radius, centre + radius];
  const between = (/** @type {string} */ axis) => [mm(`${axis}_min`), mm(`${axis}_max`)];
  const ends = {
    bar: [around(0), around(0), [mm("face_z") - (mm("length") || ENDLESS), mm("face_z")]],
    block: ["x", "y", "z"].map(between),
    round: [around(mm("x")), around(mm("y")), [mm("z_min") || mm("z_max") - ENDLESS, mm("z_max")]],
  }[outline];
  return ends.flat().every(Number.isFinite) ? { ends, bore: mm("bore") / 2 || 0, isRound: outline !== "block" } : null;
}

export class Toolpath {
  element = box("toolpath");
  /** @type {Line[]} */
  lines = [];
  /** @type {Line[]} */
  selected = [];
  /** @type {Solid | null} */
  solid = null;
  isGuess = false;
  /** @type {Pane[]} */
  #panes = [];
  #shown = "";
  #drawing = 0;

  /** @param {(row: number) => void} [onPick] Gets the row of the move that is clicked. */
  constructor(onPick) {
    this.onPick = onPick;
  }

  /**
   * @param {number} drawing
   * @param {Sizes | null | undefined} sizes
   * @param {boolean} isGuess
   */
  show(drawing, sizes, isGuess) {
    const view = /** @type {View} */ (store.view);
    const isMill = view.result?.is_mill === true;
    if (this.#panes.length !== (isMill ? 2 : 1)) {
      this.#panes = isMill
        ? [new Pane(this, [X, Y], "From above: X and Y"), new Pane(this, [X, Z], "From the front: X and Z")]
        : [new Pane(this, [Z, X], "Z, and X as a diameter")];
      this.element.replaceChildren(...this.#panes.map((pane) => pane.canvas));
    }
    this.solid = sizes ? solidOf(sizes, view.units) : null;
    this.isGuess = isGuess;
    if (drawing !== this.#drawing) {
      this.lines = [];
      this.#drawing = drawing;
      this.fit();
    }
    void this.#load(`${view.revision} ${drawing}`);
    this.#paint();
    return this.element;
  }

  /** @param {string} wanted */
  async #load(wanted) {
    if (wanted !== this.#shown) {
      this.#shown = wanted;
      const lines = await ask({ drawing: this.#drawing });
      if (lines && wanted === this.#shown) {
        this.lines = lines;
        this.#paint();
      }
    }
  }

  fit() {
    for (const pane of this.#panes) {
      pane.fit();
    }
  }

  #paint() {
    for (const pane of this.#panes) {
      pane.paintSoon();
    }
  }

  /**
   * @param {number[]} axes
   * @param {number[]} point
   */
  async pick(axes, point) {
    const row = this.onPick && (await ask({ "row-near": { drawing: this.#drawing, axes, point } }));
    if (typeof row === "number") {
      this.onPick?.(row);
    }
  }
}

/** One view of a toolpath. The wheel zooms it, a drag moves it, and a double click fits it again. */
class Pane {
  canvas = document.createElement("canvas");
  /** Pixels for each mm, and the point in the middle. */
  #frame = { scale: 1, centre: [0, 0] };
  #isFitted = true;
  #isDue = false;
  #dragged = 0;

  /**
   * @param {Toolpath} owner
   * @param {number[]} axes Along the page, and up it.
   * @param {string} title
   */
  constructor(owner, axes, title) {
    this.owner = owner;
    this.axes = axes;
    this.title = title;
    this.isLathe = axes[0] === Z;
    const { canvas } = this;
    canvas.role = "img";
    canvas.ariaLabel = `The toolpath and the stock. ${title}.`;
    new ResizeObserver(() => this.paintSoon()).observe(canvas);
    canvas.addEventListener("wheel", (event) => this.#zoom(event), { passive: false });
    canvas.onpointerdown = () => (this.#dragged = 0);
    canvas.onpointermove = (event) => event.buttons === 1 && this.#drag(event);
    canvas.onclick = (event) => this.#dragged < 5 && owner.pick(axes, this.#toMm(event.offsetX, event.offsetY));
    canvas.ondblclick = () => this.fit();
  }

  fit() {
    this.#isFitted = true;
    this.paintSoon();
  }

  paintSoon() {
    if (!this.#isDue) {
      this.#isDue = true;
      requestAnimationFrame(() => {
        this.#isDue = false;
        this.#paint();
      });
    }
  }

  /** @param {WheelEvent} event */
  #zoom(event) {
    event.preventDefault();
    const under = this.#toMm(event.offsetX, event.offsetY);
    const { scale, centre } = this.#frame;
    const next = Math.min(Math.max(scale * (event.deltaY < 0 ? 1.25 : 0.8), 0.01), 1e4);
    this.#frame = { scale: next, centre: centre.map((mm, side) => under[side] + ((mm - under[side]) * scale) / next) };
    this.#isFitted = false;
    this.paintSoon();
  }

  /** @param {PointerEvent} event */
  #drag({ movementX, movementY }) {
    this.#dragged += Math.abs(movementX) + Math.abs(movementY);
    const { scale, centre } = this.#frame;
    this.#frame = { scale, centre: [centre[0] - movementX / scale, centre[1] + movementY / scale] };
    this.#isFitted = false;
    this.paintSoon();
  }

  #middle() {
    const { clientWidth, clientHeight } = this.canvas;
    return [(clientWidth + MARGIN.left - MARGIN.other) / 2, (clientHeight - MARGIN.bottom + MARGIN.other) / 2];
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  #toMm(x, y) {
    const [{ scale, centre }, middle] = [this.#frame, this.#middle()];
    return [centre[0] + (x - middle[0]) / scale, centre[1] - (y - middle[1]) / scale];
  }

  /** Around the feeds, the stock and the zero, so that a stock in the wrong place shows. */
  #fitFrame() {
    const { lines, solid } = this.owner;
    const points = lines.filter((line) => line.ink !== "rapid").flatMap((line) => line.points);
    const spans = this.axes.map((axis) => {
      let [low, high] = [0, 0];
      const ends = solid?.ends[axis].filter((mm) => Math.abs(mm) < ENDLESS / 2) ?? [];
      // A lathe shows the half of the bar that the tools are on.
      const isBehind = points.filter((point) => point[X] < 0).length > points.length / 2;
      const shown = this.isLathe && axis === X ? ends.filter((mm) => mm < 0 === isBehind) : ends;
      for (const mm of points.map((point) => point[axis]).concat(shown)) {
        [low, high] = [Math.min(low, mm), Math.max(high, mm)];
      }
      return [low, high];
    });
    const room = [this.canvas.clientWidth - MARGIN.left, this.canvas.clientHeight - MARGIN.bottom];
    const scales = spans.map(([low, high], side) => (room[side] - 2 * MARGIN.other) / Math.max(high - low, 1) / 1.06);
    this.#frame = { scale: Math.min(...scales), centre: spans.map(([low, high]) => (low + high) / 2) };
  }

  #paint() {
    if (this.canvas.clientHeight <= MARGIN.bottom + 2 * MARGIN.other) {
      return;
    }
    if (this.#isFitted) {
      this.#fitFrame();
    }
    const context = freshContext(this.canvas);
    const [{ scale, centre }, middle] = [this.#frame, this.#middle()];
    const x = (/** @type {number} */ mm) => middle[0] + (mm - centre[0]) * scale;
    const y = (/** @type {number} */ mm) => middle[1] - (mm - centre[1]) * scale;
    this.#paintGrid(context, x, y);
    context.beginPath();
    context.rect(MARGIN.left, 0, this.canvas.clientWidth, this.canvas.clientHeight - MARGIN.bottom);
    context.clip();
    this.#paintStock(context, x, y);
    for (const [ink, [name, width, dashes]] of Object.entries(INKS)) {
      context.setLineDash(dashes);
      const lines = this.owner.lines.filter((line) => line.ink === ink);
      this.#paintLines(context, lines, colour(name), width, x, y);
    }
    this.#paintLines(context, this.owner.selected, colour("selected"), 3.5, x, y);
    paintZero(context, x(0), y(0));
    context.fillStyle = colour("soft");
    context.textAlign = "left";
    context.fillText(`${this.title}, ${store.view?.units}`, MARGIN.left + 4, 12);
  }

  /** @typedef {(mm: number) => number} ToPixel */

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {ToPixel} x
   * @param {ToPixel} y
   */
  #paintGrid(context, x, y) {
    const [width, height] = [this.canvas.clientWidth, this.canvas.clientHeight - MARGIN.bottom];
    const [low, high] = [this.#toMm(MARGIN.left, height), this.#toMm(width, 0)];
    const along = mmEach(store.view?.units ?? "mm");
    const up = this.isLathe ? along / 2 : along;
    context.strokeStyle = colour("rule");
    context.fillStyle = colour("soft");
    context.lineWidth = 0.5;
    context.textAlign = "center";
    for (const value of ticks(low[0] / along, high[0] / along, width / 60)) {
      context.moveTo(x(value * along), 0);
      context.lineTo(x(value * along), height);
      context.fillText(String(value), x(value * along), height + 14);
    }
    context.textAlign = "right";
    for (const value of ticks(low[1] / up, high[1] / up, height / 28)) {
      context.moveTo(MARGIN.left, y(value * up));
      context.lineTo(width, y(value * up));
      context.fillText(String(value), MARGIN.left - 4, y(value * up) + 4);
    }
    context.stroke();
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {ToPixel} x
   * @param {ToPixel} y
   */
  #paintStock(context, x, y) {
    const { solid, isGuess } = this.owner;
    if (!solid) {
      return;
    }
    // Far outside the canvas, a dashed line would only take time.
    const near = (/** @type {number} */ pixel) => Math.min(Math.max(pixel, -50), 5000);
    const [[left, right], [bottom, top]] = this.axes.map((axis) => solid.ends[axis]);
    /** @param {number[]} corners */
    const rectangle = ([x0, y0, x1, y1]) => {
      context.rect(near(x(x0)), near(y(y1)), near(x(x1)) - near(x(x0)), near(y(y0)) - near(y(y1)));
    };
    context.beginPath();
    if (solid.isRound && this.axes[1] === Y) {
      for (const radius of [(right - left) / 2, solid.bore].map((mm) => Math.abs(mm) * this.#frame.scale)) {
        context.moveTo(x((left + right) / 2) + radius, y((bottom + top) / 2));
        context.arc(x((left + right) / 2), y((bottom + top) / 2), radius, 0, 2 * Math.PI);
      }
    } else if (this.isLathe && solid.bore > 0) {
      rectangle([left, solid.bore, right, top]);
      rectangle([left, bottom, right, -solid.bore]);
    } else {
      rectangle([left, bottom, right, top]);
    }
    context.fillStyle = colour(isGuess ? "guess-stock" : "stock");
    context.fill("evenodd");
    context.strokeStyle = colour(isGuess ? "warn-edge" : "soft");
    context.lineWidth = 1.5;
    context.setLineDash(isGuess ? [7, 4] : []);
    context.stroke();
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Line[]} lines
   * @param {string} style
   * @param {number} width
   * @param {ToPixel} x
   * @param {ToPixel} y
   */
  #paintLines(context, lines, style, width, x, y) {
    const [along, up] = this.axes;
    context.strokeStyle = style;
    context.lineCap = "round";
    context.lineJoin = "bevel";
    context.lineWidth = width;
    for (const { ink, points } of lines) {
      const [first, last] = [points[0], points[points.length - 1]];
      context.beginPath();
      const isEndOn = points.length === 2 && first[along] === last[along] && first[up] === last[up];
      if (!isEndOn) {
        for (const point of points) {
          context.lineTo(x(point[along]), y(point[up]));
        }
      } else if (ink.endsWith("cut") || lines === this.owner.selected) {
        // A hole, seen from above.
        context.arc(x(first[along]), y(first[up]), 2.5, 0, 2 * Math.PI);
      }
      context.stroke();
    }
  }
}

/**
 * The sign of a work zero: a circle with two filled quarters.
 * @param {CanvasRenderingContext2D} context
 * @param {number} x
 * @param {number} y
 */
function paintZero(context, x, y) {
  const radius = 6;
  context.fillStyle = context.strokeStyle = colour("fault");
  context.lineWidth = 1.2;
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.stroke();
  for (const start of [0, Math.PI]) {
    context.beginPath();
    context.moveTo(x, y);
    context.arc(x, y, radius, start, start + Math.PI / 2);
    context.fill();
  }
}
