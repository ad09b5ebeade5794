// Sharing the screen between the editor, the session and the view.

import { byId } from "./dom.js";
import { makeSplitter } from "./splitter.js";

export function setUpPanes() {
  const panes = byId("panes");
  makeSplitter(byId("row-splitter"), panes, "--editor-height");
  makeSplitter(byId("column-splitter"), panes, "--editor-width");
  for (const id of ["editor-pane", "row-splitter", "actions"]) {
    byId(id).addEventListener("focusin", restoreEditor);
  }
}

/** Gives the session most of the editor's room, until the user turns to the editor again. */
export function enlargeSession() {
  byId("panes").classList.add("tall-session");
  revealPane("session-pane");
}

export function restoreEditor() {
  byId("panes").classList.remove("tall-session");
}

/**
 * Scrolls to a pane that a small screen has no room for. `scrollIntoView` would also scroll a
 * page that embeds this one.
 * @param {"editor-pane" | "session-pane"} id
 */
export function revealPane(id) {
  const [panes, pane] = [byId("panes").getBoundingClientRect(), byId(id).getBoundingClientRect()];
  const [above, below] = [panes.top - pane.top, pane.bottom - panes.bottom];
  byId("panes").scrollBy(0, above > 0 ? -above : Math.max(0, below));
}
