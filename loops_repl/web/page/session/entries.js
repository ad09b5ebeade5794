// What the user has entered at the prompt and the session has not yet taken.
//
// As in a terminal, the user may type ahead while the engine loads or a program runs. Each entry
// waits here, in sight, and becomes either code or the program's input when its turn comes.

import { byId } from "../dom.js";

/**
 * @typedef {object} Entry
 * @property {string} text
 * @property {boolean} isForced Whether to run the text even if it is unfinished.
 * @property {Promise<void>} [completing] Settles once a Tab just before Enter has changed the text.
 */

export class Entries {
  /** @type {Entry[]} */
  #waiting = [];
  /** @type {((line: string | null) => void) | undefined} Answers a waiting program. */
  #reader;
  #hasInputEnded = false;
  /** The text that was at the prompt when Run was pressed. It is code, so no program reads it. */
  #draft = "";
  /** The draft, while a program that reads has the prompt. */
  #hiddenDraft = "";
  #prompt;
  #engine;

  /**
   * @param {import("./prompt.js").Prompt} prompt
   * @param {import("../../engine/engine.js").Engine} engine
   */
  constructor(prompt, engine) {
    this.#prompt = prompt;
    this.#engine = engine;
  }

  get isEmpty() {
    return !this.#waiting.length;
  }

  /** @param {Entry} entry */
  add(entry) {
    this.#draft = "";
    this.#waiting.push(entry);
    if (this.#reader) this.#answer(this.#takeLine());
    this.#show();
  }

  /**
   * The next input to run. An unfinished entry is joined to the entry after it or, if there is
   * none, goes back to the prompt to be continued.
   * @returns {Promise<string | undefined>}
   */
  async takeInput() {
    while (!this.isEmpty) {
      const [entry] = this.#waiting;
      await Promise.all(this.#waiting.map(({ completing }) => completing));
      // Enter on a second blank line runs even an unfinished input.
      const mustRun = entry.isForced || /\n[ \t]*\n[ \t]*$/.test(entry.text);
      const readiness = mustRun
        ? undefined
        : await this.#engine.readiness(entry.text).catch(() => undefined);
      if (this.#waiting[0] !== entry) continue; // Stop returned it to the prompt
      this.#waiting.shift();
      if (readiness?.status === "incomplete") this.#continue(entry.text, readiness.indent);
      this.#show();
      if (readiness?.status !== "incomplete" && entry.text.trim()) return entry.text.trimEnd();
    }
  }

  /** @returns {Promise<string | null>} A line for the program, or null at the end of its input. */
  async readLine() {
    if (this.#hasInputEnded) return null;
    if (!this.isEmpty) return this.#takeLine();
    if (this.#draft && this.#prompt.text.startsWith(this.#draft)) {
      this.#prompt.text = this.#prompt.text.slice(this.#draft.length);
      [this.#hiddenDraft, this.#draft] = [this.#draft, ""];
    }
    this.#prompt.askForInput();
    return new Promise((resolve) => (this.#reader = resolve));
  }

  noteDraft() {
    this.#draft = this.#prompt.text;
  }

  /** The running program gets no more lines. */
  endInput() {
    this.#hasInputEnded = true;
    this.#answer(null);
  }

  finishRun() {
    this.#hasInputEnded = false;
    this.#answer(null);
    this.#putBack([]);
  }

  /** Puts all that is waiting back at the prompt, so that it neither runs nor is lost. */
  returnToPrompt() {
    this.#putBack(this.#waiting.splice(0).map(({ text }) => text));
    this.#show();
  }

  /** Puts any hidden draft, then the texts, before the prompt's text. @param {string[]} texts */
  #putBack(texts) {
    const text = [this.#hiddenDraft, ...texts, this.#prompt.text].filter(Boolean).join("\n");
    if (text !== this.#prompt.text) this.#prompt.text = text;
    this.#hiddenDraft = "";
  }

  /** @param {string} text @param {string} indent */
  #continue(text, indent) {
    const next = this.#waiting.at(0) ?? this.#prompt;
    // A line that is already typed keeps its own indentation, and a `}` is one level further out.
    const margin = /^\s/.test(next.text) ? "" : /^[})]/.test(next.text) ? indent.slice(4) : indent;
    next.text = `${text}\n${margin}${next.text}`;
  }

  #takeLine() {
    const [line, ...rest] = this.#waiting[0].text.split("\n");
    if (rest.length) this.#waiting[0].text = rest.join("\n");
    else this.#waiting.shift();
    this.#show();
    return line;
  }

  /** @param {string | null} line */
  #answer(line) {
    this.#reader?.(line);
    this.#reader = undefined;
  }

  #show() {
    byId("waiting").textContent = this.#waiting.map(({ text }) => text).join("\n");
  }
}
