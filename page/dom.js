// Describes elements, and brings the document in line with a description. Elements stay in place, so the focus, the
// scroll position and a click that has begun are not lost. Text only ever becomes a text node.

const SVG_TAGS = new Set(["svg", "g", "path", "circle", "line", "text", "polyline", "rect", "title"]);

/** @type {WeakMap<Element, Record<string, any>>} */
const applied = new WeakMap();

/**
 * @param {string} name
 * @param {Record<string, any>} properties Attributes, `on...` handlers, `value` and `checked`.
 * @param {...(Child | Child[])} children An element is put in as it is.
 * @returns {Tag}
 */
export function h(name, properties, ...children) {
  return { name, properties, children: children.flat() };
}

/**
 * @param {Element} parent
 * @param {Child[]} children
 */
export function draw(parent, children) {
  children.forEach((child, place) => {
    const old = parent.childNodes.item(place);
    const node = nodeFor(child, old);
    if (!old) {
      parent.append(node);
    } else if (node !== old) {
      old.replaceWith(node);
    }
  });
  while (parent.childNodes.length > children.length) {
    parent.lastChild?.remove();
  }
}

/**
 * @param {Child} child
 * @param {ChildNode | null} old
 * @returns {Node}
 */
function nodeFor(child, old) {
  if (child instanceof Element) {
    return child;
  }
  // What is left out keeps its place as empty text, so that its neighbours keep theirs.
  if (!child || typeof child === "string") {
    const node = old instanceof Text ? old : document.createTextNode("");
    if (node.data !== (child || "")) {
      node.data = child || "";
    }
    return node;
  }
  const isSame = old instanceof Element && applied.has(old) && old.localName === child.name;
  const element = isSame && old.id === (child.properties.id ?? "") ? old : create(child.name);
  draw(element, child.children);
  update(element, child.properties);
  return element;
}

/** @param {string} name */
function create(name) {
  return SVG_TAGS.has(name)
    ? document.createElementNS("http://www.w3.org/2000/svg", name)
    : document.createElement(name);
}

/**
 * @param {any} element
 * @param {Record<string, any>} properties
 */
function update(element, properties) {
  const old = applied.get(element) ?? {};
  for (const name of new Set([...Object.keys(old), ...Object.keys(properties)])) {
    const value = properties[name];
    if (name.startsWith("on") || name === "checked") {
      element[name] = value ?? null;
    } else if (name === "value") {
      const isBeingTyped = element === document.activeElement && element.localName === "input" && value === old.value;
      if (!isBeingTyped && element.value !== value) {
        element.value = value ?? "";
      }
    } else if (value === false || value === null || value === undefined) {
      element.removeAttribute(name);
    } else if (value !== old[name]) {
      element.setAttribute(name, value === true ? "" : value);
    }
  }
  applied.set(element, properties);
}

/**
 * An element that its owner draws into.
 * @param {string} className
 */
export function box(className) {
  return Object.assign(document.createElement("div"), { className });
}

/** @param {string} name A colour of style.css, such as `after`. */
export function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

/**
 * Clears a canvas, and makes one unit of it one CSS pixel.
 * @param {HTMLCanvasElement} canvas
 */
export function freshContext(canvas) {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = "11px system-ui, sans-serif";
  return context;
}

/**
 * A message, with each name that it has between backticks set as code.
 * @param {string} text
 */
export function withCode(text) {
  return text.split("`").map((part, place) => (place % 2 === 1 ? h("code", {}, part) : part));
}
