// A JupyterLite kernel, which passes each request to the site's engine.

import { CellOutput } from "./cell.js";
import { FileMirror } from "./files.js";

/**
 * @import { Engine } from "../../../loops_repl/web/engine/engine.js"
 * @import { Contents } from "./files.js"
 * @typedef {{name: string, title: string, keyHelp: string,
 *   languageInfo: {name: string, version: string}}} KernelSettings
 * @typedef {{code: string, cursor_pos: number}} Question
 */

// Jupyter's positions count code points, and the engine's count UTF-16 units.
const toUnits = (/** @type {Question} */ { code, cursor_pos }) =>
  [...code].slice(0, cursor_pos).join("").length;

/**
 * @param {any} BaseKernel JupyterLite's class, which reads and sends Jupyter's messages.
 * @param {typeof Engine} EngineClass
 */
export function kernelClass(BaseKernel, EngineClass) {
  return class Kernel extends BaseKernel {
    #settings;
    #engine;
    #files;
    #isInterrupted = false;
    /** @type {(line: string | null) => void} */
    #giveLine = () => {};

    /**
     * @param {{location: string}} options `location` is the notebook's folder.
     * @param {KernelSettings} settings
     * @param {Contents} contents
     */
    constructor(options, settings, contents) {
      super(options);
      this.#settings = settings;
      const language = settings.languageInfo.name;
      this.#engine = new EngineClass({ language, folder: options.location });
      this.#files = new FileMirror(contents, this.#engine);
    }

    dispose() {
      this.#engine.close();
      super.dispose();
    }

    interrupt() {
      this.#isInterrupted = true;
      this.#engine.stop();
    }

    /** @param {{header: {msg_type: string}, content: {value: string}}} message */
    async handleMessage(message) {
      // For a line of input, the base class would announce "idle" while the cell still runs.
      if (message.header.msg_type !== "input_reply") return super.handleMessage(message);
      this.#giveLine(message.content.value === "\u0004" ? null : message.content.value);
    }

    async kernelInfoRequest() {
      const { title, languageInfo } = this.#settings;
      return {
        status: "ok",
        protocol_version: "5.3",
        implementation: "loops",
        implementation_version: languageInfo.version,
        language_info: languageInfo,
        banner: `${title} ${languageInfo.version}. Type %help for help.`,
        help_links: [],
      };
    }

    /**
     * @param {{code: string, silent?: boolean, store_history?: boolean, allow_stdin?: boolean,
     *   stop_on_error?: boolean}} request
     */
    async executeRequest({ code, silent, store_history, allow_stdin, stop_on_error }) {
      const output = new CellOutput(this, silent);
      this.#isInterrupted = false;
      await this.#files.update(code);
      /** @type {Promise<void>[]} */
      const saves = [];
      const outcome = this.#engine.execute(code, {
        number: this.executionCount,
        remember: store_history && !silent,
        keyHelp: this.#settings.keyHelp,
        readLine: allow_stdin ? () => this.#readLine() : undefined,
        onMessage: (message) => {
          if (message.type !== "file") return output.add(message);
          const failed = () => output.notify(`The browser could not store ${message.path}.`);
          const stored = () => output.notify(message.notice);
          saves.push(this.#files.save(message.path, message.bytes).then(stored, failed));
        },
      });
      if (this.#isInterrupted) this.#engine.stop(); // it came while the files were being read
      const { error } = await outcome;
      await Promise.all(saves);
      const failure = output.finish(error);
      // After any "error" reply, JupyterLite cancels the waiting cells.
      const reply = failure && stop_on_error !== false ? { status: "error", ...failure } : null;
      return { status: "ok", user_expressions: {}, ...reply, execution_count: this.executionCount };
    }

    /** @param {Question} question */
    async completeRequest(question) {
      const { code, cursor_pos: end } = question;
      await this.#files.update(code);
      const found = await this.#engine.complete(code, toUnits(question)).catch(() => null);
      const options = found?.options ?? [];
      const start = found ? [...code.slice(0, found.from)].length : end;
      const details = options.map(({ text, kind, detail }) => {
        return { start, end, text, type: kind, signature: detail };
      });
      return {
        status: "ok",
        matches: options.map(({ text }) => text),
        cursor_start: start,
        cursor_end: end,
        metadata: { _jupyter_types_experimental: details },
      };
    }

    /** @param {Question} question */
    async inspectRequest(question) {
      const text = await this.#engine.inspect(question.code, toUnits(question)).catch(() => null);
      const data = text ? { "text/plain": text } : {};
      return { status: "ok", found: Boolean(text), data, metadata: {} };
    }

    /** @param {{code: string}} request */
    isCompleteRequest({ code }) {
      return this.#engine.readiness(code).catch(() => ({ status: "unknown" }));
    }

    // Widgets send these three to any kernel. We have no widgets.
    async commOpen() {}
    async commMsg() {}
    async commClose() {}

    /** @returns {Promise<string | null>} */
    #readLine() {
      this.inputRequest({ prompt: "", password: false });
      return new Promise((resolve) => (this.#giveLine = resolve));
    }
  };
}
