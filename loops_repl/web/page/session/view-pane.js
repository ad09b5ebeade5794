// The pane for the view that Step, Trace, Tree or Derive makes of the editor's program.
//
// The stepper marks its steps in the editor, and hides its own copy of the code. It shows that copy
// if the program has been edited since the run, or if the run also took steps in another file.
// The style `--loops-code: none` hides the copy, and a `loops-line` event moves the stepper to a
// line's next step.

import { byId, make } from "../dom.js";
import { restoreEditor, revealPane } from "../panes.js";
import { showBundle } from "./bundle.js";

/** @import { Program } from "../../engine/protocol.js" */
/** @import { Mark } from "../editor/marks.js" */
/** @typedef {"step" | "trace" | "tree" | "derive"} View */
/**
 * The `detail` of the stepper's `loops-step` event. A pair is a start and an end, in code points.
 * @typedef {object} Step
 * @property {string} source
 * @property {number} sources How many files and inputs the run took steps in.
 * @property {[number, number] | null} ran
 * @property {[number, number] | null} next
 * @property {[number, number][]} waiting The next step of each side of a race.
 * @property {boolean} failed
 */

const TITLES = { step: "Stepper", trace: "Trace table", tree: "Syntax tree", derive: "Derivation" };
const PHONE_WIDTH = 520;

export class ViewPane {
  /** @type {View | undefined} */
  view;
  /** @type {string | undefined} The schedule that the view's run follows. */
  schedule;
  /** @type {Program | undefined} The text that the view was made from. */
  #file;
  /** @type {Step | undefined} Where the stepper is, if the view is one. */
  #step;
  #host = byId("view");
  /** Shown in place of the view until the engine has made it. */
  #message = make("p", "quiet");
  #workspace;
  #editor;

  /**
   * @param {import("../work/workspace.js").Workspace} workspace
   * @param {import("../editor/editor.js").Editor} editor
   */
  constructor(workspace, editor) {
    this.#workspace = workspace;
    this.#editor = editor;
    workspace.addEventListener("change", () => this.#markIfOutdated());
    workspace.addEventListener("open", () => this.#empty());
    byId("close-view").addEventListener("click", () => {
      document.body.classList.add("view-closed");
      const opener = byId(this.view ?? "step");
      this.#empty();
      opener.focus();
    });
    this.#host.addEventListener("loops-step", (event) => {
      this.#step = /** @type {CustomEvent<Step>} */ (event).detail;
      this.markStep();
    });
    editor.onChooseLine = (line) => {
      const stepper = document.querySelector(".steps-in-editor #view .loops-steps");
      stepper?.dispatchEvent(new CustomEvent("loops-line", { detail: { line } }));
    };
  }

  /**
   * Opens the pane with a message in place of the view.
   * @param {View} view
   * @param {Program} file
   * @param {string} [schedule]
   */
  open(view, file, schedule) {
    this.#file = file;
    this.#setView(view);
    this.schedule = schedule;
    this.#message.textContent = "Working…";
    this.#host.replaceChildren(this.#message);
  }

  /**
   * Does nothing if the user has closed the pane or asked for another view since.
   * @param {Program} file The very object that was given to `open`.
   * @param {Record<string, string>} bundle
   */
  fill(file, bundle) {
    if (file !== this.#file) return;
    showBundle(this.#host, bundle);
    const { clientWidth, scrollWidth } = this.#host;
    if (this.view === "tree" && clientWidth < Math.min(scrollWidth, PHONE_WIDTH)) {
      showBundle(this.#host, { "text/plain": bundle["text/plain"] }); // indented, and so narrower
    }
    revealPane("editor-pane"); // a small screen has room for the editor and the view together
    // Someone who has just pressed Step can then use the arrow keys.
    const stepper = this.#host.querySelector("[role=group]");
    if (document.activeElement === byId("step") && stepper instanceof HTMLElement)
      stepper.focus({ preventScroll: true });
  }

  /** If the run gave no view, says so. @param {Program} file */
  finish(file) {
    if (file !== this.#file || !this.#message.isConnected) return;
    this.#message.textContent = "There is nothing to show. The transcript says why.";
    revealPane("session-pane");
  }

  get #isOutdated() {
    return Boolean(this.#file) && this.#file?.text !== this.#workspace.current.text;
  }

  #empty() {
    this.#file = undefined;
    this.#setView(undefined);
    this.#host.replaceChildren();
    this.#editor.mark([]);
  }

  /** @param {View | undefined} view */
  #setView(view) {
    restoreEditor(); // for the stepper's marks, or for another program
    this.view = view;
    this.#step = this.schedule = undefined;
    document.body.classList.toggle("has-view", Boolean(view));
    byId("view-title").textContent = view ? TITLES[view] : "Watch it run";
    byId("view-guide").hidden = Boolean(view);
    this.#host.hidden = !view;
    for (const name of Object.keys(TITLES)) byId(name).ariaCurrent = String(name === view);
    this.#markIfOutdated();
  }

  #markIfOutdated() {
    byId("outdated").hidden = !this.#isOutdated;
    this.#host.classList.toggle("outdated", this.#isOutdated);
    if (this.#isOutdated || !this.#step) document.body.classList.remove("steps-in-editor");
    else queueMicrotask(() => this.markStep()); // the editor may be in the middle of an update
  }

  /** Marks the stepper's place in the editor, if the editor holds the code that ran. */
  markStep() {
    const [step, file] = [this.#step, this.#file];
    if (!file || this.#isOutdated || step?.source !== file.name || step.sources > 1) return;
    document.body.classList.add("steps-in-editor");
    const characters = [...file.text]; // the stepper counts code points, not UTF-16 units
    /** @param {Mark["kind"]} kind @param {number[] | null} span */
    const mark = (kind, span) => {
      const [from, to] = (span ?? []).map((end) => characters.slice(0, end).join("").length);
      return span ? [{ kind, from, to }] : [];
    };
    const ran = mark(step.failed ? "failed" : "ran", step.ran);
    const waiting = step.waiting.flatMap((span) => mark("waiting", span));
    this.#editor.mark([...ran, ...mark("next", step.next), ...waiting]);
  }
}
