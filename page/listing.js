// The program before and after. Only the rows in sight are in the document, so a million lines scroll as ten do.

import { box, draw, h } from "./dom.js";
import { ask } from "./store.js";

/** In pixels, as in style.css. */
const ROW_HEIGHT = 20;
/** Browsers allow an element little more than this. A longer program scrolls further for each pixel. */
const TALLEST = 15_000_000;
const ROWS_IN_CHUNK = 200;
const MOST_CHUNKS = 50;

export class Listing {
  element = box("listing");
  #space = box("space");
  #rows = box("rows");
  #revision = -1;
  #count = 0;
  /** @type {Map<number, Row[]>} */
  #chunks = new Map();
  #isLoading = false;
  #scrollTop = 0;
  selected = -1;

  /**
   * @param {(row: number) => void} onSelect
   * @param {() => void} onLoad Is called when rows have arrived.
   */
  constructor(onSelect, onLoad) {
    this.onSelect = onSelect;
    this.onLoad = onLoad;
    const { element } = this;
    Object.assign(element, { id: "listing", tabIndex: 0, role: "listbox", ariaLabel: "The program before and after" });
    this.#space.append(this.#rows);
    element.append(this.#space);
    element.onscroll = () => {
      this.#scrollTop = element.scrollTop;
      this.#paint();
    };
    // An element that was out of the document has lost its place.
    new ResizeObserver(() => {
      element.scrollTop = this.#scrollTop;
      this.#paint();
    }).observe(element);
  }

  /**
   * @param {number} revision
   * @param {number} count
   */
  show(revision, count) {
    if (revision !== this.#revision) {
      [this.#revision, this.#count] = [revision, count];
      this.#chunks.clear();
      this.#space.style.height = `${Math.min(count * ROW_HEIGHT, TALLEST)}px`;
    }
    this.#paint();
    return this.element;
  }

  /** @param {number} place */
  row(place) {
    return this.#chunks.get(Math.floor(place / ROWS_IN_CHUNK))?.[place % ROWS_IN_CHUNK];
  }

  get rowsInSight() {
    return Math.max(Math.floor(this.element.clientHeight / ROW_HEIGHT), 1);
  }

  /** How many pixels of rows pass for each pixel that is scrolled. */
  get #ratio() {
    const [full, { clientHeight }] = [this.#count * ROW_HEIGHT, this.element];
    return full > TALLEST ? (full - clientHeight) / (TALLEST - clientHeight) : 1;
  }

  /** @param {number} place */
  select(place) {
    const { element } = this;
    const [top, seenFrom] = [place * ROW_HEIGHT, element.scrollTop * this.#ratio];
    const [above, below] = [seenFrom - top, top + ROW_HEIGHT - seenFrom - element.clientHeight];
    if (Math.max(above, below) > 2 * ROW_HEIGHT) {
      element.scrollTop = (top - element.clientHeight / 3) / this.#ratio;
    } else if (Math.max(above, below) > 0) {
      element.scrollTop += (above > 0 ? -above : below) / this.#ratio;
    }
    [this.selected, this.#scrollTop] = [place, element.scrollTop];
    this.#paint();
  }

  #paint() {
    const { scrollTop } = this.element;
    const seenFrom = scrollTop * this.#ratio;
    // Some rows beyond each edge hide the moment between a scroll and its painting.
    const first = Math.max(Math.floor(seenFrom / ROW_HEIGHT) - 10, 0);
    const end = Math.min(first + this.rowsInSight + 22, this.#count);
    this.#rows.style.transform = `translateY(${scrollTop + first * ROW_HEIGHT - seenFrom}px)`;
    const places = Array.from({ length: Math.max(end - first, 0) }, (_, count) => first + count);
    draw(
      this.#rows,
      places.map((place) => this.#rowOf(place)),
    );
    this.element.ariaActiveDescendantElement = this.#rows.querySelector(".selected");
    const wanted = [...places, this.selected].find((place) => place >= 0 && place < this.#count && !this.row(place));
    if (wanted !== undefined) {
      void this.#load(Math.floor(wanted / ROWS_IN_CHUNK));
    }
  }

  /** @param {number} chunk */
  async #load(chunk) {
    if (this.#isLoading) {
      return;
    }
    this.#isLoading = true;
    const revision = this.#revision;
    const rows = await ask({ rows: { from: chunk * ROWS_IN_CHUNK, count: ROWS_IN_CHUNK } });
    this.#isLoading = false;
    if (revision !== this.#revision) {
      this.#paint();
    } else if (rows?.length > 0) {
      if (this.#chunks.size >= MOST_CHUNKS) {
        this.#chunks.clear();
      }
      this.#chunks.set(chunk, rows);
      this.#paint();
      if (chunk === Math.floor(this.selected / ROWS_IN_CHUNK)) {
        this.onLoad();
      }
    }
  }

  /** @param {number} place */
  #rowOf(place) {
    const row = this.row(place);
    const isChanged = row?.before.length === 0 || row?.words.some((word) => word.is_changed);
    const textOf = (/** @type {RowText} */ { text, is_changed }) =>
      h("span", { class: is_changed === null ? "other" : is_changed ? "changed" : "kept" }, text);
    const properties = {
      class: ["row", isChanged ? "differs" : "", place === this.selected ? "selected" : ""].join(" ").trim(),
      role: "option",
      "aria-selected": String(place === this.selected),
      title: row?.words.map((word) => word.sentence).join("\n"),
      onclick: () => this.onSelect(place),
    };
    return h(
      "div",
      properties,
      h("span", { class: "number" }, row && String(row.line)),
      h("span", { class: "before" }, row?.before.map(textOf) ?? []),
      h("span", { class: "after" }, row?.after.map(textOf) ?? []),
    );
  }
}
