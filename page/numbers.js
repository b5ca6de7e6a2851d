// Numbers as the page shows and reads them.

/** @param {Units} units */
export function mmEach(units) {
  return units === "inch" ? 25.4 : 1;
}

/**
 * To three figures, as the reports give them.
 * @param {number} value
 */
export function round(value) {
  const text = value.toPrecision(3);
  return value === 0 || text.includes("e") ? String(Number(text)) : text;
}

/**
 * A length for a box of the form.
 * @param {number} value
 */
export function tidy(value) {
  return String(Number(value.toFixed(4)));
}

/**
 * Such as "−12%", or "same".
 * @param {Pair} pair
 */
export function percentChange({ before, after }) {
  if (!before || after === null) {
    return null;
  }
  const percent = 100 * (after / before - 1);
  const size = Math.abs(percent).toFixed(Math.abs(percent) < 9.95 ? 1 : 0);
  return size === "0.0" ? "same" : `${percent < 0 ? "−" : "+"}${size}%`;
}

/**
 * Round values from `low` to `high`, and no more than about `most` of them.
 * @param {number} low
 * @param {number} high
 * @param {number} most
 */
export function ticks(low, high, most) {
  const least = (high - low) / Math.max(most, 1);
  if (!(least > 0 && Number.isFinite(least))) {
    return [];
  }
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * ([1, 2, 5].find((times) => times * decade >= least) ?? 10);
  const first = Math.ceil(low / step);
  const count = Math.floor(high / step) - first + 1;
  return Array.from({ length: count }, (_, place) => Number(((first + place) * step).toPrecision(10)));
}

/**
 * For the drawing, and for a change of units. edgelife reads the same text again when it is confirmed.
 * @param {string | undefined} typed Such as `0,5` or `-1 1/4`.
 * @returns {number} NaN if it is not a number.
 */
export function readTyped(typed = "") {
  const text = typed.trim().replace(",", ".").replace("−", "-");
  const fraction = /^(-?)(?:(\d+)[ -])?(\d+)\/(\d+)$/.exec(text);
  if (!fraction) {
    return text === "" ? NaN : Number(text);
  }
  const [, sign, whole = "0", above, below] = fraction;
  return (sign ? -1 : 1) * (Number(whole) + Number(above) / Number(below));
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {string} text */
export function sentence(text) {
  return text.charAt(0).toUpperCase() + text.slice(1) + (/[.?]\s*$/.test(text) ? "" : ".");
}
