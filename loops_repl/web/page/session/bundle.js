// Showing a view, which the engine sends as a Jupyter MIME bundle.

import { make } from "../dom.js";

/**
 * This is the page's only use of markup from a string. The HTML and the SVG are written by
 * `loops_repl.views`, which escapes users' text.
 * @param {HTMLElement} host It must be in the document, for the stepper's script to run.
 * @param {Record<string, string>} bundle
 */
export function showBundle(host, bundle) {
  const parse = (/** @type {string} */ markup) =>
    document.createRange().createContextualFragment(markup);
  if (bundle["text/html"]) host.replaceChildren(parse(bundle["text/html"]));
  else if (bundle["image/svg+xml"]) host.replaceChildren(drawing(parse(bundle["image/svg+xml"])));
  else host.replaceChildren(...lines(bundle["text/plain"]));
}

/**
 * Each line is an element, so that CSS can indent the rest of a line that wraps.
 * @param {string} text
 */
function lines(text) {
  return text.split("\n").map((line) => make("pre", "hanging", line || "\n"));
}

/**
 * A picture shrinks to fit its pane, down to the `--least-scale` in the CSS. Past that, it scrolls.
 * @param {DocumentFragment} fragment
 */
function drawing(fragment) {
  const svg = fragment.querySelector("svg");
  svg?.style.setProperty("--full-width", `${parseFloat(svg.getAttribute("width") ?? "0")}px`);
  return Object.assign(make("div", "drawing", fragment), { translate: false });
}
