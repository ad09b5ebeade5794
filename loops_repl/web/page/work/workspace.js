// Which file is in the editor.
//
// The editor shows a member of the file set, and follows it when `%save` or another tab changes it.
// A link, an example or New opens a draft instead, which joins the set when it is first changed.

const LAST_OPEN = "loops:open";

/**
 * What the editor shows. A draft has the time 0.
 * @typedef {import("./file-set.js").SavedFile & {language: string}} Program
 */

/**
 * Its events are `open`, when the editor must show another text or language; `change`, after any
 * change to the current program or to the files; `leave`, when a draft takes a file's place; `fork`,
 * when an edit met another tab's; and `orphan`, when another tab has deleted the current file.
 */
export class Workspace extends EventTarget {
  /** @type {Program} */
  current;
  #site;
  #store;

  /**
   * @param {import("../site.js").Site} site
   * @param {import("./store.js").Store} store
   * @param {import("./file-set.js").FileSet} files
   */
  constructor(site, store, files) {
    super();
    this.#site = site;
    this.#store = store;
    this.files = files;
    this.current = this.draft({ language: site.languageNames[0] });
    files.addEventListener("change", () => this.#followFile());
  }

  /** The current program, as the engine takes it. */
  get file() {
    const { text, language, name } = this.current;
    return { text, language, name };
  }

  /**
   * A program that is not saved yet, under a name that no file has.
   * @param {{name?: string, language: string, text?: string}} content `name` has no extension.
   * @returns {Program}
   */
  draft({ name, language, text = "" }) {
    name = this.files.freeName(this.#site.fileName({ name: name || "program", language }));
    return { name, language, text: text.replace(/\r\n?/g, "\n"), time: 0 };
  }

  /**
   * The file of this name as a program, if there is one.
   * @param {string} name
   * @param {string} language For a name such as `notes.txt`, which gives no language.
   * @returns {Program | undefined}
   */
  find(name, language = this.current.language) {
    const file = this.files.read(name);
    language = this.#site.languageOf(name) ?? this.#site.language(language).name;
    return file && { ...file, language };
  }

  /**
   * The user's answer, or else a draft of the starting program.
   * @param {import("../site.js").Exercise} exercise
   * @returns {Program}
   */
  answerTo({ program, language, text }) {
    return this.find(program) ?? { ...this.draft({ language, text }), name: program };
  }

  /**
   * What to open when nothing is asked for: the file that was open last, or else the newest
   * program, or else the first example.
   * @param {string} [language]
   */
  defaultProgram(language) {
    const last = this.#store.read(LAST_OPEN);
    const names = this.files.all().map(({ name }) => name);
    const programs = [
      this.find(String(last?.name), last?.language),
      ...names.filter((name) => this.#site.languageOf(name)).map((n) => this.find(n)),
    ];
    return (
      programs.find((program) => program && (!language || program.language === language)) ??
      this.#firstExample(language)
    );
  }

  /** @param {Program} program */
  open(program) {
    const isLeavingFile = this.#isInFiles && !program.time;
    this.#setCurrent(program, "open");
    if (isLeavingFile) this.dispatchEvent(new Event("leave"));
  }

  /** Writes the editor's text to its file. A draft gets a new file. */
  save(text = this.current.text) {
    const { name, language, time } = this.current;
    // If another tab has changed the file and its event has not come yet, both versions are kept.
    const file = this.#isInFiles ? this.files.write(name, text) : this.files.add(name, text);
    this.#setCurrent({ ...file, language }, ...(time && file.name !== name ? ["fork"] : []));
  }

  /** @param {string} wanted A name with its extension, which may give another language. */
  rename(wanted, language = this.current.language) {
    if (!this.#isInFiles) this.save();
    const name = this.files.rename(this.current.name, wanted);
    const program = this.find(name, language) ?? this.current;
    this.#setCurrent(program, ...(program.language === this.current.language ? [] : ["open"]));
  }

  /**
   * The user's text stays, but an unchanged example gives way to one in the new language.
   * @param {string} language
   */
  setLanguage(language) {
    const { name, text, time } = this.current;
    const { stem, extension } = this.#site.splitName(name);
    if (!time && !text) {
      this.open(this.draft({ language }));
    } else if (!time && this.#site.examples.some((example) => example.text === text)) {
      this.open(this.#firstExample(language));
    } else {
      this.rename(extension ? this.#site.fileName({ name: stem, language }) : name, language);
    }
  }

  /** @param {string} name */
  remove(name) {
    this.files.remove(name);
    if (name === this.current.name) this.open(this.defaultProgram());
  }

  /** Whether the file set holds what the editor shows. */
  get #isInFiles() {
    const { name, text, time } = this.current;
    return Boolean(time) && this.files.read(name)?.text === text;
  }

  #followFile() {
    const { name, text, time } = this.current;
    if (this.#isInFiles || (!time && !this.files.read(name))) {
      this.dispatchEvent(new Event("change"));
    } else if (!time) {
      this.#setCurrent({ ...this.current, name: this.files.freeName(name) });
    } else {
      // A file that has been renamed keeps its time.
      const renamed = this.files.all().find((file) => file.time === time && file.text === text);
      const program = this.find(renamed?.name ?? name);
      if (program) this.#setCurrent(program, "open");
      else this.#setCurrent({ ...this.current, time: 0 }, "orphan");
    }
  }

  /** @param {Program} program @param {string[]} events Those that come before `change`. */
  #setCurrent(program, ...events) {
    const { name, language, time } = (this.current = program);
    if (time) this.#store.write(LAST_OPEN, { name, language });
    for (const event of [...events, "change"]) this.dispatchEvent(new Event(event));
  }

  /** @param {string} [language] */
  #firstExample(language) {
    const example = this.#site.examples.find(
      (example) => !language || example.language === language,
    );
    return this.draft(example ?? { language: language ?? this.#site.languageNames[0] });
  }
}
