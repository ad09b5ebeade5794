// The line above the transcript that says what the engine is doing.

import { byId } from "../dom.js";
import { hideNotice, showNotice } from "../notice.js";

const TEXTS = { loading: "Loading…", idle: "Ready", running: "Running…", failed: "Not loaded" };

/** @type {string | undefined} The notice that said that the engine could not load. */
let failure;

/** @param {string} text How far a long command has got, or "" once it is done. */
export function showProgress(text) {
  byId("status").textContent = text || TEXTS.running;
}

/** @param {import("../../engine/protocol.js").Status} status */
export function showStatus(status) {
  const progress = byId("progress", HTMLProgressElement);
  progress.hidden = status.state !== "loading";
  if (status.state === "loading") progress.value = status.fraction;
  if (status.state === "failed") showNotice((failure = status.message));
  else if (byId("notice-text").textContent === failure) hideNotice();
  // A screen reader would repeat the text each time that it is set.
  if (byId("status").textContent !== TEXTS[status.state])
    byId("status").textContent = TEXTS[status.state];
}
