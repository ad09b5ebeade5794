// The browser's local storage, holding JSON. What the browser refuses is kept in memory instead.

export class Store {
  /** @type {Storage | undefined} */
  #storage;
  /** @type {Map<string, string>} The values that are not in the browser's storage. */
  #memory = new Map();

  /** @param {boolean} isLasting If false, the browser's storage is neither read nor written. */
  constructor(isLasting) {
    try {
      if (isLasting) this.#storage = localStorage;
    } catch {
      // The user's settings forbid storage.
    }
  }

  /** @param {string} prefix */
  keys(prefix) {
    const keys = new Set([...Object.keys(this.#storage ?? {}), ...this.#memory.keys()]);
    return [...keys].filter((key) => key.startsWith(prefix));
  }

  /**
   * @param {string} key
   * @returns {any} Null if the value is missing, or is not JSON.
   */
  read(key) {
    try {
      return JSON.parse(this.#memory.get(key) ?? this.#storage?.getItem(key) ?? "null");
    } catch {
      return null;
    }
  }

  /** @param {string} key @param {unknown} value */
  write(key, value) {
    this.#memory.set(key, JSON.stringify(value));
    this.#flush();
  }

  /** @param {string} key */
  remove(key) {
    this.#memory.delete(key);
    this.#storage?.removeItem(key);
    this.#flush();
  }

  /**
   * Replaces one key by another. A value never leaves the browser's storage for memory.
   * @param {string} from
   * @param {string} to
   * @param {unknown} value
   * @returns {boolean} False if there is no room, and so nothing has changed.
   */
  move(from, to, value) {
    const [old, json] = [this.#storage?.getItem(from), JSON.stringify(value)];
    if (old && !this.#put(to, json)) {
      // The storage is full, so use the old value's room, but only if the value can be put back.
      if (!this.#put(from, "")) return false;
      this.#storage?.removeItem(from);
      if (!this.#put(to, json)) {
        this.#put(from, old);
        return false;
      }
    }
    this.#memory.set(to, json);
    this.remove(from);
    return true;
  }

  /** Drops the value in memory, which uncovers the one in storage. @param {string} key */
  revert(key) {
    this.#memory.delete(key);
  }

  /** The keys whose values would be lost if the tab closed. */
  get unsavedKeys() {
    return [...this.#memory.keys()];
  }

  /** Moves from memory to the browser's storage all that will fit. */
  #flush() {
    for (const [key, json] of this.#memory) if (this.#put(key, json)) this.#memory.delete(key);
  }

  /** Whether the browser's storage took the value. @param {string} key @param {string} json */
  #put(key, json) {
    try {
      this.#storage?.setItem(key, json);
      return Boolean(this.#storage);
    } catch {
      return false;
    }
  }
}
