// Keeps the engine's files in step with JupyterLite's, for `%load`, `%save` and path completion.
//
// The engine cannot read JupyterLite's files while it runs, so they are copied to it beforehand.
// Only a file that the cell names is downloaded. The others become empty files of the same name.

/**
 * @import { Engine } from "../../../loops_repl/web/engine/engine.js"
 * @typedef {{type: string, name: string, path: string, format: string, content: any}} Entry
 * @typedef {{get(path: string, options: object): Promise<Entry>,
 *   save(path: string, model: object): Promise<unknown>}} Contents JupyterLab's contents manager.
 */

export class FileMirror {
  /** The paths of the files that the engine has. @type {Set<string>} */
  #paths = new Set();
  #contents;
  #engine;

  /**
   * @param {Contents} contents
   * @param {Engine} engine
   */
  constructor(contents, engine) {
    this.#contents = contents;
    this.#engine = engine;
  }

  /** @param {string} code The text of a cell. Only a `%` command can use a file. */
  async update(code) {
    if (!/^\s*%/m.test(code)) return;
    const text = code.replaceAll("\\ ", " ");
    const previous = this.#paths;
    this.#paths = new Set();
    for await (const { type, name, path } of this.#walk("")) {
      if (type === "directory") {
        this.#engine.writeFile(`${path}/`, "");
        continue;
      }
      const content = text.includes(name) ? await this.#read(path) : "";
      this.#engine.writeFile(path, content);
      this.#paths.add(path);
    }
    for (const path of previous) if (!this.#paths.has(path)) this.#engine.writeFile(path, null);
  }

  /**
   * Stores a file that `%save` wrote.
   * @param {string} path
   * @param {Uint8Array} bytes
   */
  async save(path, bytes) {
    this.#paths.add(path);
    const content = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
    await this.#contents.save(path, { type: "file", format: "base64", content }).catch((error) => {
      const message = `The browser could not store \`${path}\`: ${error.message || error.name}`;
      throw { kind: "EvalError", message };
    });
  }

  /**
   * @param {string} folder
   * @returns {AsyncGenerator<Entry>}
   */
  async *#walk(folder) {
    const listing = await this.#contents.get(folder, { content: true }).catch(() => null);
    for (const entry of listing?.content ?? []) {
      yield entry;
      if (entry.type === "directory") yield* this.#walk(entry.path);
    }
  }

  /**
   * The file's content, or null if it cannot be read.
   * @param {string} path
   * @returns {Promise<string | Uint8Array | null>}
   */
  async #read(path) {
    // JupyterLite's own conversion to Base64 fails on text that is not Latin-1.
    const file = await this.#contents.get(path, { content: true }).catch(() => null);
    if (!file) return null;
    if (file.format === "json") return JSON.stringify(file.content);
    if (file.format === "text") return file.content;
    return Uint8Array.from(atob(file.content), (character) => character.charCodeAt(0));
  }
}
