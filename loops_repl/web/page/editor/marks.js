// Marks in the editor: where a run failed, or where the stepper is. Any edit removes them.

import { RangeSet, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, GutterMarker, gutterLineClass } from "@codemirror/view";

/**
 * For editor.css, the marked code has the class `KIND-code`, and its first line `KIND-line`.
 * @typedef {{kind: "ran" | "next" | "waiting" | "failed", from: number, to: number}} Mark
 */

/** @type {import("@codemirror/state").StateEffectType<Mark[]>} */
const replace = StateEffect.define();

const field = StateField.define({
  create: () => /** @type {Mark[]} */ ([]),
  update: (marks, { effects, docChanged }) =>
    effects.find((effect) => effect.is(replace))?.value ?? (docChanged ? [] : marks),
});

class Sign extends GutterMarker {
  /** @param {string} kind */
  constructor(kind) {
    super();
    this.elementClass = `${kind}-sign`;
  }
}

export const marks = [
  field,
  EditorView.decorations.compute([field], (state) => {
    const ranges = state.field(field).flatMap(({ kind, from, to }) => {
      const line = Decoration.line({ class: `${kind}-line` }).range(state.doc.lineAt(from).from);
      return from < to ? [line, Decoration.mark({ class: `${kind}-code` }).range(from, to)] : line;
    });
    return Decoration.set(ranges, true);
  }),
  gutterLineClass.compute([field], (state) => {
    const signs = state
      .field(field)
      .map(({ kind, from }) => new Sign(kind).range(state.doc.lineAt(from).from));
    return RangeSet.of(signs, true);
  }),
];

/**
 * Replaces the marks, and scrolls to the first.
 * @param {EditorView} view
 * @param {Mark[]} marks
 */
export function setMarks(view, marks) {
  view.dispatch({ effects: replace.of(marks.filter(({ to }) => to <= view.state.doc.length)) });
  if (!marks.length) return;
  // CodeMirror's own scrollIntoView would also scroll the panes, and take the stepper out of sight.
  const { top, bottom } = view.lineBlockAt(marks[0].from);
  const scroller = view.scrollDOM;
  if (
    top < scroller.scrollTop ||
    bottom + view.documentPadding.top > scroller.scrollTop + scroller.clientHeight
  ) {
    scroller.scrollTop = (top + bottom - scroller.clientHeight) / 2;
  }
}
