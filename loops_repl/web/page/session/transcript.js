// The transcript: inputs, output, results and errors, in order.

import { byId, make } from "../dom.js";
import { colouredCode } from "../editor/colours.js";
import { enlargeSession } from "../panes.js";
import { showBundle } from "./bundle.js";
import { Output } from "./output.js";

const MOST_ENTRIES = 2000;

export class Transcript {
  #log = byId("transcript");
  /** @type {Output | undefined} */
  #output;

  /** The output at the transcript's end. One is started if the last entry is something else. */
  get output() {
    if (this.#output?.element !== this.#log.lastChild) {
      this.#output = new Output();
      this.add(this.#output.element);
    }
    return this.#output;
  }

  /** About how many characters fit on a line. */
  get columns() {
    const characterWidth = 0.61 * parseFloat(getComputedStyle(this.#log).fontSize);
    return Math.max(40, Math.floor(this.#log.clientWidth / characterWidth));
  }

  /**
   * @template {HTMLElement} Entry
   * @param {Entry} entry
   */
  add(entry) {
    this.#log.append(entry);
    if (this.#log.childElementCount > MOST_ENTRIES) this.#log.firstChild?.remove();
    return entry;
  }

  /** @param {string} text */
  addHeading(text) {
    const heading = this.add(make("div", "heading", text));
    this.scrollToEnd();
    return heading;
  }

  /** @param {string} label @param {string} text @param {import("../site.js").Language} language */
  addInput(label, text, language) {
    this.add(make("div", "input", make("code", "label", label), colouredCode(text, language)));
    this.scrollToEnd();
  }

  /** @param {Record<string, string>} bundle */
  addView(bundle) {
    const entry = this.add(make("div", "shown"));
    showBundle(entry, bundle);
    makeRoomFor(entry);
    return entry;
  }

  clear() {
    this.#log.replaceChildren();
  }

  /** An error or a view is read from its top, so scrolls back if the last result is a tall one. */
  revealLastResult() {
    const entry = [...this.#log.children].findLast((each) => !each.matches(".notice"));
    if (entry?.matches(".report, .shown")) this.#scrollBackTo(entry);
  }

  /** Shows an earlier entry from its top, and whole if possible. @param {HTMLElement} entry */
  reveal(entry) {
    makeRoomFor(entry);
    this.#scrollBackTo(entry);
  }

  /** @param {Element} entry */
  #scrollBackTo(entry) {
    const scroller = byId("scroller");
    const above = scroller.getBoundingClientRect().top - entry.getBoundingClientRect().top;
    if (above > 0) scroller.scrollTop -= above;
  }

  scrollToEnd() {
    byId("scroller").scrollTop = 0; // the scroller is a reversed column
  }
}

/** @param {HTMLElement} entry */
function makeRoomFor(entry) {
  if (entry.offsetHeight > byId("scroller").clientHeight) enlargeSession();
}
