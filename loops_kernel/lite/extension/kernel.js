// A JupyterLite kernel. It passes each request to the site's engine, where `loops_repl/notebook/`
// builds the outputs and the reply, as it does on a desktop.

import { FileMirror } from "./files.js";

/**
 * @import { Engine } from "../../../loops_repl/web/engine/engine.js"
 * @import { Message } from "../../../loops_repl/web/engine/protocol.js"
 * @typedef {{name: string, title: string, info: {language_info: {name: string}}}} KernelSettings
 * @typedef {{header: {msg_type: string, session: string}, content: any}} Request
 */

const ANSWERED = /^(execute|complete|inspect|is_complete|history|kernel_info)_request$/;

/**
 * @param {any} BaseKernel JupyterLite's class, which holds the kernel's id and disposes of it.
 * @param {(options: object) => object} createMessage Jupyter's function.
 * @param {typeof Engine} EngineClass
 */
export function kernelClass(BaseKernel, createMessage, EngineClass) {
  return class Kernel extends BaseKernel {
    #info;
    #sendMessage;
    #sessions;
    #engine;
    #files;
    #count = 0;
    /** Requests wait here, since JupyterLite's queue gives a cancelled cell an invalid output. */
    #queue = Promise.resolve();
    /** An error or an interrupt aborts this, which cancels the cells that were waiting. */
    #waiting = new AbortController();
    /** @type {(line: string | null) => void} */
    #giveLine = () => {};

    /**
     * @param {{sendMessage: (message: object) => void}} options
     * @param {KernelSettings} settings
     * @param {any} services Jupyter's service manager.
     */
    constructor(options, { info }, { contents, sessions }) {
      super(options);
      this.#info = info;
      this.#sendMessage = options.sendMessage;
      this.#sessions = sessions;
      this.#engine = new EngineClass({ language: info.language_info.name });
      this.#files = new FileMirror(contents, this.#engine);
    }

    dispose() {
      this.#engine.close();
      super.dispose();
    }

    interrupt() {
      this.#cancelWaiting();
      this.#engine.stop();
    }

    /** @param {Request} request */
    async handleMessage(request) {
      const { header, content } = request;
      if (header.msg_type === "input_reply") {
        return this.#giveLine(content.value === "\u0004" ? null : content.value);
      }
      const { signal } = this.#waiting;
      this.#queue = this.#queue.then(async () => {
        this.#send(request, "iopub", "status", { execution_state: "busy" });
        if (ANSWERED.test(header.msg_type)) {
          const reply = await this.#reply(request, signal).catch((why) => this.#fail(request, why));
          const isFailedCell = header.msg_type === "execute_request" && reply.status === "error";
          if (isFailedCell && content.stop_on_error !== false) this.#cancelWaiting();
          this.#send(request, "shell", header.msg_type.replace("request", "reply"), reply);
        }
        this.#send(request, "iopub", "status", { execution_state: "idle" });
      });
    }

    /**
     * Rejects if the engine or the browser's storage fails.
     * @param {Request} request
     * @param {AbortSignal} signal
     * @returns {Promise<{status: string}>}
     */
    async #reply(request, signal) {
      const { content } = request;
      const kind = request.header.msg_type;
      if (kind === "kernel_info_request") return { status: "ok", ...this.#info };
      await this.#files.update(content.code ?? "");
      const isCell = kind === "execute_request";
      if (this.isDisposed || (isCell && signal.aborted)) return { status: "aborted" };
      if (isCell && !content.silent && content.store_history !== false) this.#count += 1;
      const number = this.#count;
      const input = { code: content.code, execution_count: number };
      if (isCell) this.#publish(request, "execute_input", input);

      let received = Promise.resolve(); // keeps the messages in order while a file is stored
      /** @type {unknown} */
      let problem;
      /** @param {Message} message */
      const onMessage = (message) => {
        received = received
          .then(() => this.#receive(request, message))
          .catch((why) => void (problem ??= why));
      };
      const readLine = content.allow_stdin && (() => received.then(() => this.#readLine(request)));
      const job = { kind, content, folder: this.#folder() };
      const { reply, error } = await this.#engine.jupyter(job, { number, onMessage, readLine });
      await received;
      if (problem || !reply) throw problem ?? error;
      return reply;
    }

    /** @param {Request} request @param {Message} message */
    async #receive(request, message) {
      if (message.type === "file") await this.#files.save(message.path, message.bytes);
      if (message.type === "restarted") {
        this.#publish(request, "stream", { name: "stderr", text: `${message.text}\n` });
      } else if ("output" in message && message.output) this.#publish(request, ...message.output);
    }

    /** @param {Request} request @param {{kind?: string, message: string}} error */
    #fail(request, { kind = "InternalError", message }) {
      const content = { ename: kind, evalue: message, traceback: [`${kind}: ${message}`] };
      if (request.header.msg_type === "execute_request") this.#publish(request, "error", content);
      return { status: "error", execution_count: this.#count, ...content };
    }

    /** The notebook's folder, which changes when the notebook is moved. */
    #folder() {
      const session = [...this.#sessions.running()].find(({ kernel }) => kernel?.id === this.id);
      return session?.path.replace(/[^/]*$/, "") ?? this.location;
    }

    #cancelWaiting() {
      this.#waiting.abort();
      this.#waiting = new AbortController();
    }

    /** @param {Request} request @returns {Promise<string | null>} */
    #readLine(request) {
      this.#send(request, "stdin", "input_request", { prompt: "", password: false });
      return new Promise((resolve) => (this.#giveLine = resolve));
    }

    /** @param {Request} request @param {string} type @param {object} content */
    #publish(request, type, content) {
      if (!request.content.silent) this.#send(request, "iopub", type, content);
    }

    /**
     * @param {Request} request
     * @param {string} channel @param {string} msgType @param {object} content
     */
    #send({ header }, channel, msgType, content) {
      const message = { channel, msgType, content, session: header.session, parentHeader: header };
      if (!this.isDisposed) this.#sendMessage(createMessage(message));
    }
  };
}
