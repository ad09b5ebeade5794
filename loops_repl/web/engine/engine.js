// The engine's client: one session in a worker, for the page or for a notebook's kernel.

import { Connection, EngineError } from "./connection.js";
import { toBytes } from "./files.js";

/**
 * @import { Completions, Decoded, Diagnostic, Options, Outcome, Program, Readiness, Status }
 *   from "./protocol.js"
 */

export class Engine {
  /** Whether a program can pause to ask for a line. If not, give it `input` beforehand. */
  canWaitForInput = "Suspending" in WebAssembly;
  #session;
  /** A second worker for the editor's text, so that checking goes on during a run. */
  #checker;
  #number = 1;

  /**
   * Starts loading. Requests made meanwhile wait, in order.
   * @param {{language?: string, onStatus?: (status: Status) => void}} options
   */
  constructor({ language = "loops", onStatus = () => {} } = {}) {
    let last = "";
    this.#session = new Connection(language, (status) => {
      if (status.state !== last || last === "loading") queueMicrotask(() => onStatus(status));
      last = status.state;
    });
    this.#checker = new Connection(language);
    /** Rejects if loading fails. */
    this.ready = this.setLanguage(language);
    this.ready.catch(() => {}); // `onStatus` has the failure too
  }

  /**
   * Runs one input of the prompt, or one cell.
   * @param {string} text
   * @param {Options} options
   */
  execute(text, options) {
    return this.#run("execute", text, options);
  }

  /**
   * Runs the editor's text in a fresh session. The views "ast" and "outcomes" keep the session.
   * @param {Program & {
   *   view?: "step" | "trace" | "ast" | "derive" | "outcomes", schedule?: string}} program
   * @param {Options} options
   */
  run(program, options) {
    if (program.view !== "ast" && program.view !== "outcomes")
      this.#session.language = program.language;
    return this.#run("run", program, options);
  }

  /**
   * Judges the editor's text by the cases, or else by its `expect` comments. Keeps the session.
   * @param {Program & {cases?: object[]}} program
   * @param {Options} options
   */
  judge(program, options) {
    return this.#run("judge", program, options);
  }

  /**
   * Answers a notebook's request. `folder` is the working folder among the files of `writeFile`.
   * @param {{kind: string, content: object, folder: string}} request
   * @param {Options} options
   */
  jupyter(request, options) {
    return this.#run("jupyter", request, options);
  }

  /** Stops the running program, keeping its variables, and drops the runs that are waiting. */
  stop() {
    this.#session.stop();
  }

  /** Starts again with an empty session. The files stay. */
  restart() {
    this.#number = 1;
    this.#session.stop();
    this.#session.restart(new EngineError("Interrupted", "The engine was restarted.", true));
  }

  close() {
    const reason = new EngineError("Interrupted", "The engine was closed.");
    this.#session.close(reason);
    this.#checker.close(reason);
  }

  /**
   * @param {string} language
   * @returns {Promise<void>}
   */
  setLanguage(language) {
    this.#session.language = language;
    return this.#session.request({ call: ["set_language", language] });
  }

  /**
   * Adds a file for `%load`, or removes it if `content` is null.
   * @param {string} path From the top folder. A final `/` means a folder.
   * @param {string | Uint8Array | null} content
   */
  writeFile(path, content) {
    const bytes = typeof content === "string" ? toBytes(content) : content;
    this.#session.writeFile(path, bytes);
  }

  /**
   * Whether an input is finished. This and `complete` wait for a running program.
   * @param {string} text
   * @returns {Promise<Readiness>}
   */
  readiness(text) {
    return this.#session.request({ call: ["readiness", text] });
  }

  /**
   * @param {string} text
   * @param {number} cursor
   * @returns {Promise<Completions>}
   */
  complete(text, cursor) {
    return this.#session.request({ call: ["complete", text, cursor] });
  }

  /**
   * @param {Program} program
   * @returns {Promise<Diagnostic[]>}
   */
  check(program) {
    return this.#askChecker("check", program);
  }

  /**
   * @param {Program} program
   * @param {number} cursor
   * @returns {Promise<Completions>}
   */
  completeProgram(program, cursor) {
    return this.#askChecker("complete", program, cursor);
  }

  /**
   * The text to show when the pointer rests at `cursor`.
   * @param {Program} program
   * @param {number} cursor
   * @returns {Promise<string | null>}
   */
  describe(program, cursor) {
    return this.#askChecker("describe", program, cursor);
  }

  /**
   * The text of a script in any usual encoding, or the reason why the file is not a script.
   * @param {string} name
   * @param {Uint8Array} bytes
   * @returns {Promise<Decoded>}
   */
  decode(name, bytes) {
    return this.#askChecker("decode", name, Array.from(bytes));
  }

  /**
   * @param {string} method A method of editing.py.
   * @param {unknown[]} parameters
   */
  async #askChecker(method, ...parameters) {
    await this.ready.catch(() => {}); // so that the second worker finds its files in the cache
    return this.#checker.request({ call: [`editing.${method}`, ...parameters] });
  }

  /**
   * @param {"execute" | "run" | "judge" | "jupyter"} method
   * @param {string | object} code
   * @param {Options} options
   * @returns {Promise<Outcome>}
   */
  async #run(method, code, { onMessage, readLine, ...options }) {
    const call = [method, code, { ...options, canAsk: this.canWaitForInput && Boolean(readLine) }];
    try {
      /** @type {Outcome} */
      const outcome = await this.#session.request({ call, isRun: true, onMessage, readLine });
      this.#session.language = outcome.language;
      this.#number = outcome.number;
      return outcome;
    } catch (error) {
      if (!(error instanceof EngineError)) throw error;
      if (error.hasRestarted) {
        this.#number = 1;
        onMessage({ type: "restarted", text: `${error.message} The variables are gone.` });
      }
      return { error: toDiagnostic(error), language: this.#session.language, number: this.#number };
    }
  }
}

/**
 * @param {EngineError} error
 * @returns {Diagnostic}
 */
function toDiagnostic({ kind, message }) {
  const place = { where: "", line: 1, column: 1, from: 0, to: 0 };
  return { ...place, kind, message, advice: "", text: `${kind}: ${message}`, notes: [], fixes: [] };
}
