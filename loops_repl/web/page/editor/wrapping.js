// Wraps long lines. When a line wraps, its later rows are indented two columns more than its first.

import { Decoration, EditorView } from "@codemirror/view";

const MOST_COLUMNS = 12;

/**
 * Sets `--indent` on each visible line. editor.css indents the line's later rows by that much.
 * @param {EditorView} view
 */
function indents({ state: { doc }, viewport }) {
  const marks = [];
  for (let position = viewport.from; position <= viewport.to; ) {
    const { from, to, text } = doc.lineAt(position);
    const columns = Math.min(text.search(/[^ ]|$/), MOST_COLUMNS) + 2;
    const attributes = { style: `--indent: ${columns}ch` };
    // Skip a line that contains a tab. The browser measures tab stops from the line's left padding,
    // which `--indent` increases, so the text after the tab would move.
    if (!text.includes("\t")) marks.push(Decoration.line({ attributes }).range(from));
    position = to + 1;
  }
  return Decoration.set(marks);
}

export const wrapping = [EditorView.lineWrapping, EditorView.decorations.of(indents)];
