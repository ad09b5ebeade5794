// What `loops-site` wrote in site.json: the languages, the examples and the exercises.

/** @import { Vocabulary } from "./stream-parser.js" */

/**
 * @typedef {Vocabulary & {title: string, extensions: string[], has_rules: boolean}} Language
 * @typedef {{name: string, language: string, text: string}} Script
 * @typedef {Script & {title: string, summary: string, folder: string}} Example
 */

/**
 * `task` is HTML, `text` is the starting program, and `hidden` counts the cases that are left out.
 * @typedef {Script & {title: string, task: string, program: string, hidden: number,
 *   cases: import("../engine/protocol.js").Inputs[]}} Exercise
 */

export class Site {
  /**
   * @param {{version: string, notebooks: boolean, languages: Language[], examples: Script[],
   *   exercises: Exercise[]}} json
   */
  constructor({ version, notebooks, languages, examples, exercises }) {
    this.exercises = exercises;
    this.version = version;
    this.hasNotebooks = notebooks;
    this.languages = languages;
    this.languageNames = languages.map((language) => language.name);
    this.examples = examples.map((script) => this.#example(script));
  }

  static async load() {
    const response = await fetch(new URL("../site.json", import.meta.url));
    return new Site(await response.json());
  }

  /** @param {string} name */
  language(name) {
    return this.languages.find((language) => language.name === name) ?? this.languages[0];
  }

  /** @param {{name: string, language: string}} program */
  fileName({ name, language }) {
    return name + this.language(language).extensions[0];
  }

  /** The language that a file's extension names, if any. @param {string} name */
  languageOf(name) {
    const isAtEnd = (/** @type {string} */ extension) => name.toLowerCase().endsWith(extension);
    return this.languages.find(({ extensions }) => extensions.some(isAtEnd))?.name;
  }

  /**
   * Only a language's extension is split off, so the stem of `notes.txt` is the whole name.
   * @param {string} name
   */
  splitName(name) {
    const end = this.languageOf(name) ? name.lastIndexOf(".") : name.length;
    return { stem: name.slice(0, end), extension: name.slice(end) };
  }

  /**
   * `2-linked-list.cl` has the title "Linked list". A comment on line 1 gives the summary.
   * @param {Script} script
   * @returns {Example}
   */
  #example({ name: file, language, text }) {
    const name = this.splitName(file).stem.replace(/^(.*\/)?(\d+[-_ ](?=.))?/, "");
    const words = name.replace(/[-_]/g, " ");
    const [firstLine] = text.split("\n", 1);
    const opener = this.language(language).line_comment;
    const summary = firstLine.startsWith(opener) ? firstLine.slice(opener.length).trim() : "";
    const [title, folder] = [words[0].toUpperCase() + words.slice(1), file.replace(/\/?[^/]*$/, "")];
    // A file that has the name of an exercise's program counts as the answer.
    const isTaken = this.exercises.some(({ program }) => program === this.fileName({ name, language }));
    return { title, summary, folder, name: isTaken ? `${name}-example` : name, language, text };
  }
}
