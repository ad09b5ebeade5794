// The verdicts of Check, in the transcript.

import { button, make } from "../dom.js";
import { recordProgress } from "./progress.js";

/** @import { Message, Program, Verdict } from "../../engine/protocol.js" */

const HIDDEN = "This exercise also has hidden cases, which are run when your work is marked.";

/**
 * Makes the function that shows the messages of one Check. It returns false for any other message.
 * @param {import("../session/runner.js").Page} page
 * @param {Program} file
 * @param {import("../site.js").Exercise | undefined} exercise
 * @param {(verdict: Verdict) => void} step
 * @returns {(message: Message) => boolean}
 */
export function showingVerdicts({ transcript, workspace, exercises }, file, exercise, step) {
  /** @type {HTMLElement[]} */
  const failures = [];
  const shownExcerpts = new Set(); // a syntax error fails every case, and is explained once

  /** @param {Verdict} verdict */
  function report(verdict) {
    const { name, failure, excerpt, details } = verdict;
    const stepper = button("small", () => step(verdict), "Step");
    stepper.title = "Step through your program on this case";
    const [given, outputs] = [make("dl", ""), make("dl", "")]; // the outputs stay side by side
    for (const [title, text] of Object.entries(details)) {
      const pair = [make("dt", "quiet", title), make("dd", "", make("pre", "", text))];
      (title.endsWith("output") ? outputs : given).append(make("div", "", ...pair));
    }
    const heading = make("div", "case", `✗ ${name}`, stepper);
    const element = make("div", "report error", heading, make("div", "details", given, outputs));
    element.append(make("pre", "", failure));
    if (excerpt && !shownExcerpts.has(excerpt)) element.append(make("pre", "", excerpt));
    shownExcerpts.add(excerpt);
    return element;
  }

  /** @param {string} text */
  function finish(text) {
    const tally = make("div", failures.length ? "tally" : "tally passed", text);
    if (exercise && !failures.length) {
      recordProgress(workspace.files, exercise, file.text);
      if (exercise.hidden) transcript.add(make("div", "notice", HIDDEN));
    }
    transcript.add(tally);
    if (failures.length) transcript.reveal(failures[0]);
    else if (exercise) tally.append(button("small", () => exercises.openNext(), "Continue"));
  }

  return (message) => {
    if (message.type === "tally") finish(message.text);
    else if (message.type !== "verdict") return false;
    else if (message.failure) failures.push(transcript.add(report(message)));
    else transcript.add(make("div", "passed", `✓ ${message.name}`));
    return true;
  };
}
