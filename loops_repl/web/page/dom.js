// Finding and making elements. Text given to these functions only ever becomes a text node.

/**
 * The element of index.html with this id.
 * @template {HTMLElement} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [type] The element's class, if the caller needs more than `HTMLElement`.
 * @returns {T}
 */
export function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof (type ?? HTMLElement))) throw new Error(`index.html lacks #${id}`);
  return /** @type {T} */ (element);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  if (tag === "pre" || tag === "code") element.translate = false; // these hold code or its output
  element.append(...children);
  return element;
}

/**
 * @param {string} className
 * @param {() => unknown} action
 * @param {(Node | string)[]} children
 */
export function button(className, action, ...children) {
  const element = make("button", className, ...children);
  element.addEventListener("click", action);
  return element;
}

/**
 * A sentence from Loops, with what it quotes in backquotes set as code.
 * @param {string} text
 */
export function prose(text) {
  return text
    .split(/`([^`\n]+)`/)
    .map((part, index) => (index % 2 ? make("code", "", part) : part));
}
