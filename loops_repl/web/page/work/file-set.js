// The user's files. My work lists them, the editor edits one, and `%load` and `%save` use them.
//
// A file is any text under a name, and need not be a program. Its name is its key in the store, so
// names are unique, and every tab reads the same copy. This is a stored format: see docs/site.md.

const PREFIX = "loops:file:";

/**
 * @typedef {object} SavedFile
 * @property {string} name With its extension, if it has one.
 * @property {string} text
 * @property {number} time When the text was written, in milliseconds since 1970.
 * @property {string} [from] The id of the 0.3 program that the file is an unchanged copy of.
 */

/** Its event is `change`, which comes just after this tab or another has changed any file. */
export class FileSet extends EventTarget {
  #store;

  /** @param {import("./store.js").Store} store */
  constructor(store) {
    super();
    this.#store = store;
    // A page that Back restores from the browser's cache has missed the other tabs' changes.
    window.addEventListener("pageshow", ({ persisted }) => persisted && this.#announce());
    window.addEventListener("storage", ({ key, newValue }) => {
      if (key === null || key.startsWith(PREFIX)) this.#meetOtherTab(key ?? "", newValue);
    });
  }

  /** The most recently written comes first. */
  all() {
    return this.names.flatMap((name) => this.read(name) ?? []).sort((a, b) => b.time - a.time);
  }

  /**
   * A record that this site cannot read is left as it is, since another site may have written it.
   * @param {string} name
   * @returns {SavedFile | undefined}
   */
  read(name) {
    const { text, time, from } = this.#store.read(PREFIX + name) ?? {};
    if (typeof text === "string" && Number.isFinite(time)) return { name, text, time, from };
  }

  /** Creates or replaces a file. @param {string} name @param {string} text */
  write(name, text) {
    const file = { name, text, time: Date.now() };
    this.#store.write(PREFIX + name, { text, time: file.time });
    this.#announce();
    return file;
  }

  /** Creates a file, under `freeName(name)`. @param {string} name @param {string} text */
  add(name, text) {
    return this.write(this.freeName(name), text);
  }

  /**
   * @param {string} name
   * @param {string} wanted
   * @returns {string} The new name, which is the old one if the storage is too full for a longer.
   */
  rename(name, wanted) {
    const [file, free] = [this.read(name), this.freeName(wanted, name)];
    if (!file || free === name) return name;
    return this.moveIn(PREFIX + name, { ...file, name: free }) ? free : name;
  }

  /** @param {string} name */
  remove(name) {
    this.#store.remove(PREFIX + name);
    this.#announce();
  }

  /** As `Store.move`, from any key to a file. @param {string} key @param {SavedFile} file */
  moveIn(key, { name, ...record }) {
    this.#announce();
    return this.#store.move(key, PREFIX + name, record);
  }

  /**
   * A valid name that no file has: `gcd.loops`, or else `gcd-2.loops`, and so on.
   * @param {string} wanted
   * @param {string} [own] A file's name that counts as free.
   */
  freeName(wanted, own) {
    const valid = wanted.toWellFormed().replace(/[/\\\p{Cc}]|^\.{0,2}$/gu, "-");
    const taken = new Set(this.names.filter((name) => name !== own));
    let name = valid;
    for (let number = 2; taken.has(name); number++) {
      name = valid.replace(/(\.[^.]*)?$/, `-${number}$1`);
    }
    return name;
  }

  /** The names of the files that the browser has refused, which last only until the tab closes. */
  get unsaved() {
    return namesIn(this.#store.unsavedKeys);
  }

  get names() {
    return namesIn(this.#store.keys(PREFIX));
  }

  /**
   * If another tab has written a file that is unsaved here, this tab's version gets a number.
   * @param {string} key
   * @param {string | null} json
   */
  #meetOtherTab(key, json) {
    const name = key.slice(PREFIX.length);
    if (json && this.unsaved.includes(name)) {
      const [free, record] = [this.freeName(name), this.#store.read(key)];
      this.#store.revert(key);
      this.#store.write(PREFIX + free, record);
    }
    this.#announce();
  }

  /** The event waits until the caller has finished, so a listener sees no half-made change. */
  #announce() {
    queueMicrotask(() => this.dispatchEvent(new Event("change")));
  }
}

/** @param {string[]} keys */
function namesIn(keys) {
  return keys.filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
}
