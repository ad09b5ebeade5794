// Runs the editor's program and the prompt's inputs on the engine, one job at a time.

import { byId, make } from "../dom.js";
import { showingVerdicts } from "../exercises/verdicts.js";
import { revealPane } from "../panes.js";
import { Entries } from "./entries.js";
import { KEY_HELP } from "./prompt.js";
import { Results } from "./results.js";

/** @import { Message, Options, Outcome, Program } from "../../engine/protocol.js" */

/**
 * The parts of the page that a run uses.
 * @typedef {object} Page
 * @property {import("../site.js").Site} site
 * @property {import("../../engine/engine.js").Engine} engine
 * @property {import("../work/workspace.js").Workspace} workspace
 * @property {import("../editor/editor.js").Editor} editor
 * @property {import("../exercises/exercises.js").Exercises} exercises
 * @property {import("./prompt.js").Prompt} prompt
 * @property {import("./history.js").History} history
 * @property {import("./scripts.js").Scripts} scripts
 * @property {import("./transcript.js").Transcript} transcript
 * @property {import("./view-pane.js").ViewPane} viewPane
 */

export class Runner {
  #page;
  #entries;
  #results;
  /** Settles when the last job is done. */
  #queue = Promise.resolve();
  #jobs = 0;
  /** Counts the presses of Stop. A run that was asked for before the latest press never starts. */
  #stops = 0;
  #language = "";
  #number = 1;
  /** @type {Program | undefined} The program that started this session. */
  #file;

  /** @param {Page} page */
  constructor(page) {
    this.#page = page;
    this.#entries = new Entries(page.prompt, page.engine);
    this.#results = new Results(page);
    page.prompt.onEnter = (entry) => {
      this.#entries.add(entry);
      this.#enqueue(() => this.#runInput());
    };
    page.prompt.onComplete = () => page.scripts.giveToEngine(); // for the names of files
    page.prompt.onInterrupt = () => (this.#jobs ? this.stop() : (page.prompt.text = ""));
    page.prompt.onEndInput = () => this.#entries.endInput();
  }

  /**
   * Stops any running program, then runs the editor's program in a fresh session. The actions
   * "tree" and "outcomes" keep the session.
   * @param {import("../work/links.js").Action} action
   * @param {string} [schedule] For the program's races, such as "1,2,2,1".
   */
  run(action, schedule) {
    const { workspace, exercises, viewPane } = this.#page;
    const file = { ...workspace.file, inputs: action === "tree" ? undefined : exercises.inputs };
    this.stop();
    this.#entries.noteDraft();
    if (action === "run" || action === "outcomes") revealPane("session-pane");
    else viewPane.open(action, file, schedule);
    const stops = this.#stops;
    this.#enqueue(async () => {
      if (stops === this.#stops) await this.#runFile(file, action, schedule);
      viewPane.finish(file);
    });
  }

  /** Stops any running program, then judges the editor's program. The session stays as it is. */
  check() {
    const { engine, workspace, exercises, transcript } = this.#page;
    const exercise = exercises.current;
    if (exercise && !workspace.current.time) workspace.save(); // what passes must be handed in
    const { file } = workspace;
    this.stop();
    revealPane("session-pane");
    const stops = this.#stops;
    this.#enqueue(async () => {
      if (stops !== this.#stops) return;
      transcript.addHeading(`Check · ${file.name}`);
      const show = showingVerdicts(this.#page, file, exercise, ({ inputs, schedule }) =>
        this.#stepThrough({ ...file, inputs }, schedule),
      );
      await this.#request(
        (options) => engine.judge({ ...file, cases: exercise?.cases }, options),
        (message) => show(message) || this.#results.show(message, {}),
      );
    });
  }

  /** Stops the running program, and cancels the waiting ones. */
  stop() {
    this.#stops++;
    this.#entries.returnToPrompt();
    this.#page.engine.stop();
  }

  /** Starts an empty session. */
  reset() {
    this.stop();
    this.#enqueue(async () => {
      this.#page.engine.restart();
      this.#page.transcript.addHeading("New session");
      this.#number = 1;
      this.#askForCode();
    });
  }

  /** Switches the prompt's language. Each language keeps its variables. @param {string} language */
  setLanguage(language) {
    this.#enqueue(async () => {
      this.#language = language;
      this.#askForCode();
      this.#page.engine.setLanguage(language).catch(() => {}); // the status shows any failure
    });
  }

  /**
   * Opens the stepper on an earlier run's inputs, which Run and the other views then use too.
   * @param {Program} file
   * @param {string} schedule It is dropped if the program has been edited, since it may not fit.
   */
  #stepThrough({ inputs, ...file }, schedule) {
    const { workspace, exercises } = this.#page;
    if (workspace.current.name !== file.name) {
      workspace.open(workspace.find(file.name) ?? { ...file, time: 0 });
    }
    exercises.inputs = inputs;
    this.run("step", workspace.current.text === file.text ? schedule : undefined);
  }

  /** @param {() => Promise<void>} job */
  #enqueue(job) {
    const count = (/** @type {number} */ change) => {
      this.#jobs += change;
      document.body.classList.toggle("running", this.#jobs > 0);
    };
    count(1);
    this.#queue = this.#queue
      .then(job)
      .catch(reportError)
      .then(() => count(-1));
  }

  /**
   * @param {Program} file
   * @param {import("../work/links.js").Action} action
   * @param {string} [schedule]
   */
  async #runFile(file, action, schedule) {
    const { engine, workspace, editor, transcript, viewPane } = this.#page;
    if (action !== "tree" && action !== "outcomes") this.#file = file;
    editor.mark([]);
    viewPane.markStep();
    let heading = transcript.addHeading(`${byId(action).textContent} · ${file.name}`);
    const { before, stdin, after } = file.inputs ?? {};
    const given = { Inputs: before, "Standard input": stdin, "Run afterwards": after };
    for (const [title, text] of Object.entries(given)) {
      if (text) heading = transcript.add(make("div", "notice", `${title}: `, make("code", "", text)));
    }
    const view = action === "run" ? undefined : action === "tree" ? "ast" : action;
    const step = (/** @type {string} */ sides) => this.#stepThrough(file, sides);
    const { error } = await this.#request(
      (options) => engine.run({ ...file, view, schedule }, options),
      (message) => {
        if (message.type === "view" && action !== "outcomes") viewPane.fill(file, message.data);
        else this.#results.show(message, { file, step });
      },
    );
    if (action === "run" && heading.matches("#transcript > :last-child")) {
      transcript.add(make("div", "notice", "The program finished, and printed nothing."));
    }
    if (error?.where === file.name && file.text === workspace.current.text && action !== "step") {
      editor.mark([{ kind: "failed", from: error.from, to: error.to }]);
    }
  }

  async #runInput() {
    const text = await this.#entries.takeInput();
    if (text === undefined) return;
    this.#page.history.add(text);
    await this.#execute(text);
  }

  /** @param {string} text @param {Partial<Options>} [settings] */
  async #execute(text, settings) {
    const { site, engine, scripts, transcript } = this.#page;
    transcript.addInput(this.#label, text, site.language(this.#language));
    if (text.includes("%")) scripts.giveToEngine();
    const sources = {
      file: this.#file,
      input: { name: `<input ${this.#number}>`, text },
      // On a copy, so that the table's other rows still start from the same variables.
      step: (/** @type {string} */ sides, /** @type {string} */ code) => {
        const command = `%%step --schedule ${sides} ${code}`;
        this.#enqueue(() => this.#execute(command, { onCopy: true }));
      },
    };
    await this.#request(
      (options) => engine.execute(text, { ...options, ...settings }),
      (message) => this.#results.show(message, sources),
    );
  }

  /**
   * @param {(options: Options) => Promise<Outcome>} start
   * @param {(message: Message) => void} onMessage
   */
  async #request(start, onMessage) {
    const { engine, transcript } = this.#page;
    let hasRestarted = false;
    const outcome = await start({
      onMessage(message) {
        hasRestarted ||= message.type === "restarted";
        onMessage(message);
      },
      readLine: () => this.#readLine(),
      input: engine.canWaitForInput ? "" : byId("input-lines", HTMLTextAreaElement).value,
      width: transcript.columns,
      keyHelp: KEY_HELP,
    });
    // An error with no place is the engine's own, and came in no message.
    if (outcome.error?.where === "" && !hasRestarted)
      onMessage({ type: "notice", text: outcome.error.message });
    this.#language = outcome.language;
    this.#number = outcome.number;
    this.#entries.finishRun();
    this.#askForCode();
    transcript.revealLastResult();
    return outcome;
  }

  async #readLine() {
    const { transcript } = this.#page;
    transcript.scrollToEnd();
    const line = await this.#entries.readLine();
    if (line !== null) transcript.output.echo(line);
    this.#askForCode();
    return line;
  }

  get #label() {
    return `${this.#language}[${this.#number}]> `;
  }

  #askForCode() {
    this.#page.prompt.askForCode(this.#label, this.#page.site.language(this.#language));
  }
}
