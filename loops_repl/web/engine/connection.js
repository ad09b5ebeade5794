// One worker and the queue of requests to it. A worker that dies or ignores Stop is replaced.

/** @import { Files, FromWorker, Message, Status, ToWorker } from "./protocol.js" */

// Milliseconds after Stop for the worker to notice, and then for it to finish, as by drawing a plot.
const TIME_TO_NOTICE = 4_000;
const TIME_TO_FINISH = 20_000;

/**
 * @typedef {object} Request
 * @property {unknown[]} call A method of server.py, and its arguments.
 * @property {boolean} [isRun] Whether the request runs code, so that Stop applies to it.
 * @property {(message: Message) => void} [onMessage]
 * @property {() => Promise<string | null>} [readLine]
 */

/** @typedef {Request & {resolve: (value: any) => void, reject: (error: Error) => void}} Job */

/** Why a request has no reply. */
export class EngineError extends Error {
  /**
   * @param {string} kind The kind of a diagnostic, such as "Interrupted".
   * @param {string} message
   */
  constructor(kind, message, hasRestarted = false) {
    super(message);
    this.kind = kind;
    this.hasRestarted = hasRestarted;
  }
}

export class Connection {
  /** @type {Worker | null} */
  #worker = null;
  #isReady = false;
  /** @type {Job[]} */
  #waiting = [];
  /** @type {Job | null} */
  #current = null;
  /** Every file, for the next worker. @type {Files} */
  #files = new Map();
  /** @type {Files} */
  #unsentFiles = new Map();
  #stopUrl = "";
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #stopTimer;
  #isAsking = false;
  #onStatus;

  /**
   * @param {string} language The language that a new worker's session starts in.
   * @param {(status: Status) => void} onStatus
   */
  constructor(language, onStatus = () => {}) {
    this.language = language;
    this.#onStatus = onStatus;
  }

  /**
   * Queues a request, and starts a worker if there is none. Rejects with an EngineError.
   * @param {Request} request
   * @returns {Promise<any>}
   */
  request(request) {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ ...request, resolve, reject });
      if (!this.#worker) this.#start();
      this.#sendNext();
    });
  }

  /**
   * @param {string} path
   * @param {Uint8Array | null} bytes
   */
  writeFile(path, bytes) {
    this.#files.set(path, bytes);
    this.#unsentFiles.set(path, bytes);
  }

  stop() {
    const dropped = this.#waiting.filter((job) => job.isRun);
    this.#waiting = this.#waiting.filter((job) => !job.isRun);
    for (const job of dropped) job.reject(new EngineError("Interrupted", "Stopped before it ran."));
    if (this.#current?.isRun && this.#stopTimer === undefined) {
      URL.revokeObjectURL(this.#stopUrl);
      this.#restartAfter(TIME_TO_NOTICE);
      this.#giveLine("");
    }
  }

  /** Replaces the worker. @param {EngineError} reason For the current request. */
  restart(reason) {
    this.#endWorker(reason);
    this.#start();
  }

  /** Ends the worker. @param {EngineError} reason For every request. */
  close(reason) {
    this.#endWorker(reason);
    for (const job of this.#waiting.splice(0)) job.reject(reason);
  }

  #start() {
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    worker.onmessage = (event) => this.#worker === worker && this.#receive(event.data);
    worker.onerror = (event) => {
      event.preventDefault();
      if (this.#worker === worker) this.#fail(event.message ?? "its script is missing");
    };
    this.#worker = worker;
    this.#unsentFiles = new Map(this.#files);
    this.#post({ type: "start", language: this.language });
    this.#onStatus({ state: "loading", fraction: 0 });
  }

  /** @param {EngineError} reason */
  #endWorker(reason) {
    this.#worker?.terminate();
    this.#worker = null;
    this.#isReady = false;
    this.#takeCurrent()?.reject(reason);
  }

  #sendNext() {
    if (!this.#isReady || this.#current) return;
    const job = (this.#current = this.#waiting.shift() ?? null);
    if (job) {
      this.#stopUrl = URL.createObjectURL(new Blob(["go on"]));
      const files = this.#unsentFiles;
      this.#post({ type: "request", call: job.call, files, stopUrl: this.#stopUrl });
      files.clear();
    }
    const isRunning = job?.isRun || this.#waiting.some((waiting) => waiting.isRun);
    this.#onStatus({ state: isRunning ? "running" : "idle" });
  }

  #takeCurrent() {
    const job = this.#current;
    URL.revokeObjectURL(this.#stopUrl);
    clearTimeout(this.#stopTimer);
    this.#current = null;
    this.#stopTimer = undefined;
    this.#isAsking = false;
    return job;
  }

  /** @param {FromWorker} data */
  #receive(data) {
    switch (data.type) {
      case "progress":
        if (!this.#isReady) this.#onStatus({ state: "loading", fraction: data.fraction });
        break;
      case "ready":
        this.#isReady = true;
        break;
      case "message":
        if (data.message.type === "file") this.#files.set(data.message.path, data.message.bytes);
        this.#current?.onMessage?.(data.message);
        break;
      case "ask":
        this.#ask();
        break;
      case "stopping":
        this.#restartAfter(TIME_TO_FINISH);
        break;
      case "reply":
        this.#takeCurrent()?.resolve(data.value);
        break;
      case "failure":
        if (data.isFatal) this.#fail(data.reason);
        else this.#takeCurrent()?.reject(new EngineError("InternalError", data.reason));
    }
    this.#sendNext();
  }

  async #ask() {
    const job = this.#current;
    this.#isAsking = true;
    const isStopped = this.#stopTimer !== undefined;
    const line = isStopped ? null : await job?.readLine?.().catch(() => null);
    if (this.#current === job) this.#giveLine(typeof line === "string" ? `${line}\n` : "");
  }

  /** @param {string} line */
  #giveLine(line) {
    // The worker may get this message before it sees the revoked URL, so the message reports Stop.
    const isStopped = this.#stopTimer !== undefined;
    if (this.#isAsking) this.#post({ type: "line", line, isStopped });
    this.#isAsking = false;
  }

  /** @param {number} milliseconds */
  #restartAfter(milliseconds) {
    const message = "The program did not stop, so the engine was restarted.";
    clearTimeout(this.#stopTimer);
    this.#stopTimer = setTimeout(
      () => this.restart(new EngineError("Interrupted", message, true)),
      milliseconds,
    );
  }

  /** @param {string} reason */
  #fail(reason) {
    if (this.#isReady) {
      console.error(reason);
      const message = "The engine failed, perhaps for lack of memory, so it was restarted.";
      this.restart(new EngineError("LimitError", message, true));
    } else {
      const advice = "The site may have been updated. Reload the page to try again.";
      const message = `The engine could not be loaded (${reason}). ${advice}`;
      this.close(new EngineError("InternalError", message));
      this.#onStatus({ state: "failed", message });
    }
  }

  /** @param {ToWorker} message */
  #post(message) {
    this.#worker?.postMessage(message);
  }
}
