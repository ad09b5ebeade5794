// Makes the file set the session's files. The engine cannot read the browser's storage, so it is
// given a copy before each command, and it sends back what `%save` writes.

import { button, make } from "../dom.js";
import { download } from "../work/device.js";

export class Scripts {
  /** @type {Map<string, string>} The text that the engine has, by file name. */
  #given = new Map();
  #workspace;
  #engine;

  /**
   * @param {import("../work/workspace.js").Workspace} workspace
   * @param {import("../../engine/engine.js").Engine} engine
   */
  constructor(workspace, engine) {
    this.#workspace = workspace;
    this.#engine = engine;
  }

  /** A draft in the editor counts too, so that `%trace` finds an unchanged example. */
  giveToEngine() {
    const { current, files } = this.#workspace;
    const texts = new Map([current, ...files.all()].map(({ name, text }) => [name, text]));
    for (const name of new Set([...texts.keys(), ...this.#given.keys()])) {
      const text = texts.get(name);
      if (text !== this.#given.get(name)) this.#engine.writeFile(name, text ?? null);
    }
    this.#given = texts;
  }

  /**
   * Stores a file that `%save` wrote.
   * @param {import("../../engine/protocol.js").Message & {type: "file"}} message
   * @returns {HTMLElement} An entry for the transcript, which says whether the file is saved.
   */
  keep({ path, text, bytes, notice }) {
    const { files } = this.#workspace;
    // A file that has changed while the input ran is not the one that the user meant to replace.
    const isAsGiven = files.read(path)?.text === this.#given.get(path);
    const { name } = files.write(files.freeName(path, isAsGiven ? path : undefined), text);
    this.#given.set(path, text);
    const offer = button("small", () => download(name, bytes), `Download ${name}`);
    if (files.unsaved.includes(name)) {
      const warning = `The file ${name} is not saved, and will be lost when the page closes.`;
      return make("div", "notice warning", `${warning} `, offer);
    }
    const elsewhere = `Saved the variables to ${name}, as ${path} cannot be used.`;
    return make("div", "notice", `${name === path ? notice : elsewhere} `, offer);
  }
}
