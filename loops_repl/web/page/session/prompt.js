// The prompt's text box and its keys. It hands each entered text on, and runs nothing itself.

import { startCompletion } from "@codemirror/autocomplete";
import {
  defaultKeymap,
  history as undoHistory,
  historyKeymap,
  insertNewlineAndIndent,
} from "@codemirror/commands";
import { bracketMatching, indentOnInput, indentUnit } from "@codemirror/language";
import { Compartment, EditorState } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap } from "@codemirror/view";
import { byId } from "../dom.js";
import { colours } from "../editor/colours.js";
import { completion } from "../editor/completion.js";
import { hint } from "../editor/hint.js";
import { revealPane } from "../panes.js";

/** @import { Edit } from "../editor/editor.js" */

export const KEY_HELP = [
  "Enter runs a finished input, and Ctrl-Enter an unfinished one.",
  "Shift-Enter adds a line. Up recalls earlier inputs.",
  "Tab completes. Ctrl-C stops a running program, or else empties the prompt.",
].join("\n");

const NO_COMPLETIONS = { from: 0, options: [] };

export class Prompt {
  /** @type {(entry: import("./entries.js").Entry) => void} */
  onEnter = () => {};
  /** Called just before the engine is asked for completions. */
  onComplete = () => {};
  onInterrupt = () => {};
  onEndInput = () => {};

  #mode = new Compartment();
  #isReading = false;
  /** @type {Promise<(text: string) => Edit[]> | undefined} The edit for a Tab, until it is made. */
  #completing;
  #askForCompletions;
  #history;
  #view;

  /**
   * @param {import("../../engine/engine.js").Engine} engine
   * @param {import("./history.js").History} history
   */
  constructor(engine, history) {
    this.#history = history;
    const keys = [
      { key: "Enter", run: () => this.#enter(false), shift: insertNewlineAndIndent },
      { key: "Mod-Enter", run: () => this.#enter(true) },
      { key: "Ctrl-Enter", run: () => this.#enter(true) },
      { key: "ArrowUp", run: () => this.#recall(1) },
      { key: "ArrowDown", run: () => this.#recall(-1) },
      { key: "Tab", run: () => this.#complete() },
      { key: "Ctrl-c", run: () => this.#interrupt() },
      { key: "Ctrl-d", run: () => this.#isReading && (this.onEndInput(), true) },
    ];
    this.#askForCompletions = (/** @type {string} */ text, /** @type {number} */ cursor) => {
      this.onComplete();
      return engine.complete(text, cursor);
    };
    this.#view = new EditorView({
      parent: byId("prompt"),
      extensions: [
        EditorView.contentAttributes.of({
          "aria-label": "Prompt",
          enterkeyhint: "send",
          tabindex: "0",
        }),
        EditorView.lineWrapping,
        [
          undoHistory(),
          highlightSpecialChars(),
          bracketMatching(),
          indentOnInput(),
          indentUnit.of("    "),
        ],
        this.#mode.of([]),
        completion(this.#askForCompletions, { activateOnTyping: false }),
        keymap.of([...keys, ...defaultKeymap, ...historyKeymap]),
      ],
    });
    byId("end-input").addEventListener("click", () => {
      this.onEndInput();
      this.focus();
    });
  }

  get text() {
    return this.#view.state.doc.toString();
  }

  /** Also puts the cursor at the end. */
  set text(insert) {
    const changes = this.#view.state.changes({ from: 0, to: this.#view.state.doc.length, insert });
    this.#view.dispatch({
      changes,
      selection: { anchor: changes.newLength },
      scrollIntoView: true,
    });
  }

  /**
   * Puts an earlier input at the prompt, with a fix applied.
   * @param {string} text
   * @param {Edit[]} changes
   */
  offer(text, changes) {
    this.text = edited(text, changes);
    this.focus();
  }

  focus() {
    this.#view.focus();
  }

  /** @param {string} label @param {import("../site.js").Language} language */
  askForCode(label, language) {
    this.#setMode(false, label, [colours(language), hint("Enter code, or %help")]);
  }

  /** Takes a line for the running program. */
  askForInput() {
    this.#setMode(true, "input> ", hint("Type a line"));
    revealPane("session-pane");
    if (document.hasFocus()) this.focus();
  }

  /**
   * @param {boolean} isReading
   * @param {string} label
   * @param {import("@codemirror/state").Extension} extension
   */
  #setMode(isReading, label, extension) {
    this.#isReading = isReading;
    byId("prompt-label").textContent = label;
    byId("prompt-row").classList.toggle("reading", isReading);
    byId("end-input").hidden = !isReading;
    this.#view.dispatch({ effects: this.#mode.reconfigure(extension) });
  }

  /** Above the last line, Enter only adds a line. @param {boolean} isForced */
  #enter(isForced) {
    const { doc, selection } = this.#view.state;
    if (!isForced && doc.lineAt(selection.main.head).number < doc.lines) return false;
    const entry = { text: this.text, isForced };
    const completing = this.#completing?.then((edit) => {
      entry.text = edited(entry.text, edit(entry.text));
    });
    this.#completing = undefined;
    this.text = "";
    this.onEnter(Object.assign(entry, { completing }));
    return true;
  }

  /** Within an input of several lines, the arrow keys move the cursor. @param {1 | -1} direction */
  #recall(direction) {
    const { doc, selection } = this.#view.state;
    if (
      this.#isReading ||
      doc.lineAt(selection.main.head).number !== (direction > 0 ? 1 : doc.lines)
    )
      return false;
    const text = this.#history.recall(this.text, direction);
    if (text !== undefined) this.text = text;
    return text !== undefined;
  }

  /**
   * As in a terminal, Tab types the letters that all completions share, and lists them if there are
   * several. With nothing to complete, it moves to the next control.
   */
  #complete() {
    const view = this.#view;
    const before = this.text.slice(0, view.state.selection.main.head);
    if (this.#isReading || !/\S.*$/.test(before)) return false;
    const found = this.#askForCompletions(this.text, before.length).catch(() => NO_COMPLETIONS);
    const completing = (this.#completing = found.then((found) => sharedLetters(before, found)));
    Promise.all([found, completing]).then(([{ options }, edit]) => {
      if (this.#completing !== completing) return; // Enter took the text, or Tab was pressed again
      this.#completing = undefined;
      const changes = view.state.changes(edit(this.text));
      view.dispatch({ changes, selection: view.state.selection.map(changes, 1) });
      if (options.length > 1) startCompletion(view);
    });
    return true;
  }

  /** With a selection, Ctrl-C copies. */
  #interrupt() {
    if (!this.#view.state.selection.main.empty) return false;
    this.onInterrupt();
    return true;
  }
}

/** @param {string} text @param {Edit[]} changes */
function edited(text, changes) {
  return EditorState.create({ doc: text }).update({ changes }).newDoc.toString();
}

/**
 * The edit that types the letters which all the completions start with. It applies to any text that
 * still starts with `before`, since the user may type on while the engine answers.
 * @param {string} before The text up to the cursor.
 * @param {import("../../engine/protocol.js").Completions} completions
 * @returns {(text: string) => Edit[]}
 */
function sharedLetters(before, { from, options }) {
  let insert = options[0]?.text ?? "";
  while (!options.every(({ text }) => text.startsWith(insert))) insert = insert.slice(0, -1);
  const isLonger = from + insert.length > before.length;
  const edit = { from, to: before.length, insert };
  return (text) => (isLonger && text.startsWith(before) ? [edit] : []);
}
