// Making and replacing elements. Text goes in only as text nodes, so a model's strings are never markup.

/** @typedef {Node | string | false | undefined} Child */
/** @typedef {Record<string, string | number | false>} Attributes */

/**
 * Returns text with an escape in place of each character that would reorder the line, or is not allowed in XML.
 * @param {string} text
 */
export function visible(text) {
  const escape = (/** @type {string} */ c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return text.replace(/(?![\n\t])[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029\ufffe\uffff]/gu, escape);
}

/** @param {Child[]} children */
function nodes(children) {
  return children.flatMap((child) => (child ? [typeof child === "string" ? visible(child) : child] : []));
}

/**
 * @template {Element} E
 * @param {E} made
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function fill(made, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false) {
      made.setAttribute(name, String(value));
    }
  }
  made.append(...nodes(children));
  return made;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {...Child} children
 */
export function html(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {...Child} children
 */
export function svg(tag, attributes, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @param {Attributes} attributes
 * @param {() => unknown} act
 * @param {...Child} children
 */
export function button(attributes, act, ...children) {
  const made = html("button", { type: "button", ...attributes }, ...children);
  made.addEventListener("click", act);
  return made;
}

/**
 * Lists texts with commas, and breaks lines between them rather than within them.
 * @param {string[]} texts
 */
export function commaList(texts) {
  return texts.map((text, i) => html("span", { class: "change" }, i < texts.length - 1 ? `${text}, ` : text));
}

/** @param {...Child} children */
export function quiet(...children) {
  return html("p", { class: "quiet" }, ...children);
}

/**
 * @template {Element} E
 * @param {string} selector
 * @param {new () => E} type
 */
export function find(selector, type) {
  const found = document.querySelector(selector);
  if (!(found instanceof type)) {
    throw new Error(`the page has no ${selector}`);
  }
  return found;
}

/**
 * Replaces an element's children. If one had the focus, the new one with the same data-key gets it, or else the first.
 * @param {Element} parent
 * @param {...Child} children
 */
export function replace(parent, ...children) {
  const key = parent.contains(document.activeElement) && document.activeElement?.getAttribute("data-key");
  parent.replaceChildren(...nodes(children));
  if (key) {
    const next = parent.querySelector(`[data-key="${CSS.escape(key)}"]`) ?? parent.querySelector("[data-key]");
    if (next instanceof HTMLElement || next instanceof SVGElement) {
      next.focus({ preventScroll: true });
    }
  }
}

/**
 * Returns "1 state" or "1,234 states".
 * @param {string | number | bigint} number
 * @param {string} noun
 */
export function count(number, noun) {
  const exact = BigInt(number);
  return `${exact.toLocaleString("en")} ${noun}${exact === 1n ? "" : "s"}`;
}

/**
 * Shows a line of news, until the next one or the next step.
 * @param {string} text
 */
export function notify(text) {
  replace(find("#notice", HTMLElement), text);
}
