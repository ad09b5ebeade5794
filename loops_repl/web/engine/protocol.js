// The data that the engine takes and gives. Offsets count UTF-16 units, as JavaScript's do.

/**
 * @typedef {{state: "loading", fraction: number} | {state: "idle"} | {state: "running"}
 *   | {state: "failed", message: string}} Status
 */

/**
 * The editor's text. `name`, such as "program.loops", is the `where` of its diagnostics.
 * @typedef {{text: string, name: string, language: string, inputs?: Inputs}} Program
 */

/**
 * What a case gives the program: code to run before it and after it, and the text that it reads.
 * @typedef {{before?: string, after?: string, stdin?: string}} Inputs
 */

/**
 * The result of one case. `failure` is one line, or "" if it passed. If that line is an error's
 * first, `excerpt` is the rest. A run with `inputs` and `schedule` repeats the one that was judged.
 * @typedef {{name: string, failure: string, excerpt: string, details: Record<string, string>,
 *   inputs: Inputs, schedule: string}} Verdict
 */

/**
 * How to run an input or a program.
 * @typedef {object} Options
 * @property {(message: Message) => void} onMessage
 * @property {string} [input] The text that the program reads first.
 * @property {() => Promise<string | null>} [readLine] Asks the user for a line, without its line
 *   end; null is the end of input. Used only if the engine `canWaitForInput`.
 * @property {number} [number] The N of `<input N>`.
 * @property {boolean} [onCopy] If true, `execute` changes neither variables nor history.
 * @property {number} [width] The columns of a view's text form.
 * @property {string} [keyHelp] Lines for `%help` on the front end's keys.
 * @property {boolean} [wholeOutput] If true, a flood of output is not thinned.
 * @property {boolean} [native] If false, `run` starts a session that never compiles hot loops.
 */

/**
 * A view's `data` has its forms by MIME type. "skipped" stands for part of a flood of output, and
 * "file" holds a file that `%save` wrote: the client stores the file, and only then shows `notice`.
 * After "restarted", the variables are gone. For a notebook, `output` is a Jupyter message's type
 * and content.
 * @typedef {{type: "output", text: string}
 *   | {type: "skipped", characters: number}
 *   | {type: "answer", text: string}
 *   | {type: "view", data: Record<string, string>}
 *   | {type: "diagnostic", diagnostic: Diagnostic}
 *   | {type: "notice", text: string}
 *   | {type: "progress", text: string}
 *   | {type: "verdict"} & Verdict
 *   | {type: "tally", text: string}
 *   | {type: "file", path: string, text: string, bytes: Uint8Array<ArrayBuffer>, notice: string,
 *      output?: [string, object]}
 *   | {type: "jupyter", output: [string, object]}
 *   | {type: "restarted", text: string}} Message
 */

/**
 * @typedef {object} Outcome
 * @property {Diagnostic | null} error Its `where` is "" if it came from no program, and so was not
 *   sent as a message: the engine failed, or Stop dropped a request that was still waiting.
 * @property {{status: string}} [reply] The content of the reply to a notebook's request.
 * @property {string} language The session's language afterwards.
 * @property {number} number The next input's number.
 */

/** @typedef {{where: string, line: number, column: number, from: number, to: number}} Place */
/** @typedef {{title: string, edits: {from: number, to: number, insert: string}[]}} Fix */

/**
 * An error or a warning. `text` is the whole report, as a terminal shows it.
 * @typedef {Place & {kind: string, message: string, advice: string, text: string,
 *   notes: ({message: string} & Partial<Place>)[], fixes: Fix[]}} Diagnostic
 */

/** @typedef {{status: "complete" | "incomplete" | "invalid" | "unknown", indent: string}} Readiness */
/** @typedef {{from: number, options: {text: string, kind: string, detail: string}[]}} Completions */
/** @typedef {{text: string} | {problem: string}} Decoded */

/** @typedef {Map<string, Uint8Array | null>} Files By path. Null removes a file. */

/**
 * What connection.js posts to the worker. `call` is a method of server.py and its arguments.
 * @typedef {{type: "start", language: string}
 *   | {type: "request", call: unknown[], files: Files, stopUrl: string}
 *   | {type: "line", line: string, isStopped: boolean}} ToWorker
 */

/**
 * What the worker posts back.
 * @typedef {{type: "progress", fraction: number}
 *   | {type: "ready"}
 *   | {type: "message", message: Message}
 *   | {type: "ask"}
 *   | {type: "stopping"}
 *   | {type: "reply", value: unknown}
 *   | {type: "failure", reason: string, isFatal: boolean}} FromWorker
 */

export {};
