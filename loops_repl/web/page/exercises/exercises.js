// The Exercises menu, and the task beside the editor.
//
// An answer is an ordinary file in My work. The open exercise is the one that names the editor's
// file as its program, so a rebuild of the site has no answer to overwrite.

import { button, byId, make } from "../dom.js";
import { colouredCode } from "../editor/colours.js";
import { downloadAll } from "../work/device.js";
import { exerciseLink } from "../work/links.js";
import { progressOf, recordProgress } from "./progress.js";

/** @import { Exercise } from "../site.js" */

const SMALL = "(width < 1000px)"; // as in exercises.css

export class Exercises {
  /** @type {import("../../engine/protocol.js").Inputs | undefined} For Run, Step and Trace. */
  inputs;
  onOpen = () => {};
  /** @type {Exercise | undefined} */
  #shown;
  #site;
  #workspace;

  /**
   * @param {import("../site.js").Site} site
   * @param {import("../work/workspace.js").Workspace} workspace
   */
  constructor(site, workspace) {
    this.#site = site;
    this.#workspace = workspace;
    for (const event of ["open", "change"]) workspace.addEventListener(event, () => this.#showTask());
    byId("name").addEventListener("blur", () => this.#showTask());
    byId("exercises-menu").addEventListener("beforetoggle", () => this.#list());
    // A small screen has no room for the task while the student works.
    const fold = () => matchMedia(SMALL).matches && byId("task").removeAttribute("open");
    for (const id of ["actions", "panes"]) byId(id).addEventListener("click", fold, true);
    matchMedia(SMALL).addEventListener("change", () => byId("task").setAttribute("open", ""));
    byId("start-again").addEventListener("click", () => this.#startAgain());
    byId("next-exercise").addEventListener("click", () => this.openNext());
    byId("start-course").addEventListener("click", () => visit(site.exercises[0]));
    byId("no-course").addEventListener("click", () => (byId("offer").hidden = true));
  }

  get current() {
    return this.#site.exercises.find(({ program }) => program === this.#workspace.current.name);
  }

  /** Opens the next exercise or, after the last, the list. */
  openNext() {
    const { exercises } = this.#site;
    const next = exercises[exercises.findIndex((each) => each === this.current) + 1];
    if (next) visit(next);
    else byId("open-exercises").click();
  }

  #showTask() {
    if (document.activeElement === byId("name")) return; // typing `primes` passes through `prime`
    const [exercise, { exercises }] = [this.current, this.#site];
    const task = byId("task", HTMLDetailsElement);
    task.hidden = !exercise;
    document.body.classList.toggle("has-task", Boolean(exercise));
    if (exercise || this.#workspace.current.time) byId("offer").hidden = true;
    if (exercise) task.dataset.progress = progressOf(this.#workspace.files, exercise);
    if (exercise === this.#shown) return;
    this.#shown = exercise;
    this.inputs = exercise?.cases[0];
    if (!exercise) return;
    this.onOpen();
    byId("task-title").textContent = exercise.title;
    byId("task-number").textContent = `${exercises.indexOf(exercise) + 1} of ${exercises.length}`;
    byId("task-text").innerHTML = exercise.task; // loops-site has escaped any raw HTML
    for (const code of byId("task-text").querySelectorAll("pre > code")) {
      const language = this.#site.languages.find(({ name }) => code.matches(`.language-${name}`));
      if (language) code.replaceChildren(...colouredCode(code.textContent, language).childNodes);
    }
    task.open = true;
    for (const scroller of [task, task.parentElement]) scroller?.scrollTo(0, 0);
  }

  #list() {
    const [menu, { files }] = [byId("exercises-menu"), this.#workspace];
    const choices = this.#site.exercises.map((exercise, index) => {
      const progress = progressOf(files, exercise);
      const open = () => (menu.hidePopover(), visit(exercise));
      const title = make("span", "", `${index + 1}. ${exercise.title}`);
      const choice = button("choice", open, title, make("span", "quiet", progress));
      choice.ariaCurrent = String(exercise === this.current);
      choice.dataset.progress = progress;
      return choice;
    });
    const passed = choices.filter((choice) => choice.dataset.progress === "Passed").length;
    const handIn = button("small", () => downloadAll(files), "Download a zip to hand in");
    handIn.hidden = !files.names.length;
    menu.replaceChildren(make("p", "", `${passed} of ${choices.length} passed`, handIn), ...choices);
  }

  #startAgain() {
    const [exercise, { files }] = [this.current, this.#workspace];
    if (!exercise || !confirm(`Delete your ${exercise.program}, and start again?`)) return;
    files.remove(exercise.program);
    recordProgress(files, exercise);
    this.#workspace.open(this.#workspace.answerTo(exercise));
  }
}

/** Opens an exercise by its link, so that Back returns from it. @param {Exercise} exercise */
function visit({ name }) {
  location.hash = exerciseLink(name);
}
