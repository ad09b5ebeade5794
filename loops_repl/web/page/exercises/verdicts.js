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

  /** @param {string} text */
  function finish(text) {
    const tally = make("div", failures.length ? "tally" : "tally passed", text);
    if (exercise && !failures.length) {
      recordProgress(workspace.files, exercise, file.text);
      if (exercise.hidden) transcript.add(make("div", "notice", HIDDEN));
    }
    transcript.add(tally);
    if (failures.length) transcript.scrollBackTo(failures[0]);
    else if (exercise) tally.append(button("small", () => exercises.openNext(), "Continue"));
  }

  return (message) => {
    if (message.type === "tally") finish(message.text);
    else if (message.type !== "verdict") return false;
    else if (message.failure) failures.push(transcript.add(report(message, step)));
    else transcript.add(make("div", "passed", `✓ ${message.name}`));
    return true;
  };
}

/** @param {Verdict} verdict @param {(verdict: Verdict) => void} step */
function report(verdict, step) {
  const { name, failure, details } = verdict;
  const stepper = button("small", () => step(verdict), "Step");
  stepper.title = "Step through your program on this case";
  const heading = make("div", "case", `✗ ${name}`, stepper);
  const parts = Object.entries(details).map(([title, text]) =>
    make("div", "", make("dt", "quiet", title), make("dd", "", make("pre", "", text))),
  );
  return make("div", "report error", heading, make("dl", "", ...parts), make("pre", "", failure));
}
