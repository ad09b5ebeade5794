// Puts the engine's messages into the transcript, and ties each error to the text that it is about.

import { make, prose } from "../dom.js";
import { report } from "./report.js";
import { offerSchedules } from "./schedules.js";
import { showProgress } from "./status.js";

/** @import { Diagnostic, Message, Program } from "../../engine/protocol.js" */

/**
 * The code that a request's messages may be about.
 * @typedef {object} Sources
 * @property {Program} [file] The editor's program, as it was when it ran.
 * @property {{name: string, text: string}} [input] An input at the prompt.
 * @property {(schedule: string, code: string) => void} [step] Opens a schedule in the stepper.
 */

export class Results {
  #page;
  /** @type {Map<HTMLElement, string>} Reports on the editor's program, with the text that ran. */
  #reports = new Map();

  /** @param {import("./runner.js").Page} page */
  constructor(page) {
    this.#page = page;
    page.workspace.addEventListener("change", () => this.#disableOutdatedReports());
  }

  /** @param {Message} message @param {Sources} sources */
  show(message, sources) {
    const { transcript, scripts } = this.#page;
    switch (message.type) {
      case "output":
        return transcript.output.write(message.text);
      case "skipped":
        return transcript.output.skip(message.characters);
      case "answer":
        return transcript.add(make("pre", "answer", message.text));
      case "view":
        return this.#view(message.data, sources);
      case "progress":
        return showProgress(message.text);
      case "diagnostic":
        return transcript.add(this.#report(message.diagnostic, sources));
      case "notice":
        return transcript.add(make("div", "notice", ...prose(message.text)));
      case "restarted":
        return transcript.add(make("div", "notice warning", message.text));
      case "file":
        return transcript.add(scripts.keep(message));
    }
  }

  /** @param {Record<string, string>} bundle @param {Sources} sources */
  #view(bundle, { file, input, step }) {
    const entry = this.#page.transcript.addView(bundle);
    if (step) offerSchedules(entry, step);
    if (file && !input) this.#reports.set(entry, file.text);
  }

  /** @param {Diagnostic} diagnostic @param {Sources} sources */
  #report(diagnostic, { file, input }) {
    const { editor, prompt } = this.#page;
    if (diagnostic.where === input?.name) {
      return report(diagnostic, { edit: (edits) => prompt.offer(input.text, edits) });
    }
    if (diagnostic.where !== file?.name) return report(diagnostic);
    const element = report(diagnostic, {
      edit: editor.edit.bind(editor),
      select: editor.select.bind(editor),
    });
    this.#reports.set(element, file.text);
    this.#disableOutdatedReports();
    return element;
  }

  /** A report's place and fixes are offsets into the text that ran, so they suit no other text. */
  #disableOutdatedReports() {
    for (const [element, text] of this.#reports) {
      const isOutdated = text !== this.#page.workspace.current.text;
      element.classList.toggle("outdated", isOutdated);
      element.title = isOutdated ? "The program has changed since this was reported." : "";
      for (const action of element.querySelectorAll("button")) action.disabled = isOutdated;
    }
  }
}
