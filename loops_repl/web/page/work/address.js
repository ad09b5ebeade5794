// Keeps the tab's address and the workspace in step.
//
// The address holds a link only while the editor holds that link's program. Each entry of the tab's
// history also records its program, so that Reload, Back and Forward return to it.

import { hideNotice, showNotice } from "../notice.js";
import { isEmbed, LinkError, readLink } from "./links.js";

const FROM_A_LINK = "This program came from a link. Your own programs are in My work.";

export class Address {
  #site;
  #workspace;
  #isEmbed = isEmbed(location.hash);
  /** @type {import("./workspace.js").Program | undefined} The program in the address's link. */
  #linked;
  /** While the address is being read, the workspace still holds the program from before. */
  #isReading = false;

  /**
   * @param {import("../site.js").Site} site
   * @param {import("./workspace.js").Workspace} workspace
   */
  constructor(site, workspace) {
    this.#site = site;
    this.#workspace = workspace;
    // An embedded page keeps its link, so that reloading it undoes the reader's changes.
    if (!this.#isEmbed) workspace.addEventListener("change", () => this.#record());
  }

  /**
   * Opens the program that the address calls for.
   * @returns {Promise<import("./links.js").Link | undefined>} What the link asks to be shown.
   */
  async follow() {
    if (isEmbed(location.hash) !== this.#isEmbed) return void location.reload();
    hideNotice();
    const { name, language, text, view, schedule, problem, exercise: wanted } = await this.#read();
    const earlier = this.#earlierProgram();
    const exercise = this.#site.exercises.find(({ name }) => name === wanted);
    if (exercise) {
      this.#linked = this.#workspace.answerTo(exercise);
    } else if (text === undefined || earlier?.text === text) {
      this.#linked = earlier ?? this.#workspace.defaultProgram(language);
    } else {
      const content = { name, language: language ?? this.#site.languageNames[0], text };
      this.#linked = this.#workspace.draft(content);
      if (this.#workspace.files.all().length) showNotice(FROM_A_LINK, { isCalm: true });
    }
    this.#workspace.open(this.#linked);
    if (exercise) hideNotice(); // that the last answer is in My work goes without saying
    else if (wanted !== undefined) showNotice(`This site has no exercise “${wanted.slice(0, 60)}”.`);
    if (problem) showNotice(problem);
    return { view, schedule };
  }

  /** Shows a link to the current program in the address bar. @param {string} hash */
  show(hash) {
    this.#linked = this.#workspace.current;
    history.replaceState(stateOf(this.#linked), "", hash);
  }

  /** @returns {Promise<import("./links.js").Link>} */
  async #read() {
    this.#isReading = true;
    try {
      return await readLink(location.hash, this.#site.languageNames);
    } catch (problem) {
      if (!(problem instanceof LinkError)) throw problem;
      return { problem: problem.message };
    } finally {
      this.#isReading = false;
    }
  }

  /**
   * After Reload or Back: the file as it is now, or else the draft that was never saved.
   * @returns {import("./workspace.js").Program | undefined}
   */
  #earlierProgram() {
    const { file, program } = history.state ?? {}; // release 0.3 recorded a `program`, by its id
    const { files } = this.#workspace;
    if (file?.text !== undefined) return { ...file, name: files.freeName(file.name), time: 0 };
    const found = file ?? (program && files.all().find(({ from }) => from === program.id));
    return found && this.#workspace.find(found.name, found.language);
  }

  #record() {
    if (this.#isReading) return;
    const program = this.#workspace.current;
    const isLinkStale = Boolean(location.hash) && program !== this.#linked;
    // Browsers limit how often a page may call replaceState, so this must not happen on each key.
    if (!isLinkStale && JSON.stringify(history.state) === JSON.stringify(stateOf(program))) return;
    const address = isLinkStale ? location.pathname + location.search : location.href;
    history.replaceState(stateOf(program), "", address);
  }
}

/**
 * What an entry of the tab's history records: the name of a file, or the whole of a draft.
 * @param {import("./workspace.js").Program} program
 */
function stateOf({ name, language, text, time }) {
  return { file: time ? { name, language } : { name, language, text } };
}
