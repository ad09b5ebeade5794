// The program's editor: CodeMirror, with colours and with the engine's errors, completion and help.

import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching, indentOnInput, indentUnit } from "@codemirror/language";
import { lintKeymap } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, StateEffect } from "@codemirror/state";
import {
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  hoverTooltip,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import { byId, make } from "../dom.js";
import { colours } from "./colours.js";
import { completion } from "./completion.js";
import { hint } from "./hint.js";
import { marks, setMarks } from "./marks.js";
import { problems } from "./problems.js";
import { wrapping } from "./wrapping.js";

/** @typedef {{from: number, to: number, insert: string}} Edit */

export class Editor {
  /** Called after each change of the text. @type {(text: string) => void} */
  onEdit = () => {};
  /** Called for Ctrl-Enter. */
  onRun = () => {};
  /** Called for a click on a line's number, and for Alt-Enter. @type {(line: number) => void} */
  onChooseLine = () => {};

  #view = new EditorView({ parent: byId("editor") });
  #engine;

  /** @param {import("../../engine/engine.js").Engine} engine */
  constructor(engine) {
    this.#engine = engine;
  }

  /**
   * Shows a text in a language. Earlier edits can still be undone only if the text is the same.
   * @param {string} text
   * @param {import("../site.js").Language} language
   * @param {() => import("../../engine/protocol.js").Program["inputs"]} inputs Their variables count as bound.
   */
  show(text, language, inputs) {
    const file = (/** @type {string} */ text) => ({
      text,
      name: `program${language.extensions[0]}`,
      language: language.name,
      inputs: inputs(),
    });
    const run = () => (this.onRun(), true);
    const choose = (/** @type {number} */ position) => {
      this.onChooseLine(this.#view.state.doc.lineAt(position).number);
      return true;
    };
    const extensions = [
      EditorView.contentAttributes.of({ "aria-label": "Program", tabindex: "0" }),
      wrapping,
      hint(`Write a ${language.title} program here.`),
      lineNumbers({ domEventHandlers: { click: (_, line) => choose(line.from) } }),
      [highlightActiveLine(), highlightActiveLineGutter(), highlightSpecialChars()],
      [colours(language), bracketMatching(), indentOnInput(), indentUnit.of(indentOf(text))],
      [history(), marks],
      problems((text) => this.#engine.check(file(text)), byId("problems"), this),
      completion((text, cursor) => this.#engine.completeProgram(file(text), cursor), {
        activateOnTyping: true,
      }),
      descriptions((text, cursor) => this.#engine.describe(file(text), cursor)),
      keymap.of(["Mod-Enter", "Ctrl-Enter"].map((key) => ({ key, run }))),
      keymap.of([
        { key: "Alt-Enter", run: ({ state }) => choose(state.selection.main.head) },
        ...defaultKeymap,
        ...historyKeymap,
        ...searchKeymap,
        ...lintKeymap,
        indentWithTab,
      ]),
      EditorView.updateListener.of(
        ({ docChanged, state }) => docChanged && this.onEdit(state.doc.toString()),
      ),
    ];
    byId("problems").replaceChildren();
    if (text === this.#view.state.doc.toString()) {
      this.#view.dispatch({ effects: StateEffect.reconfigure.of(extensions) });
    } else {
      this.#view.setState(EditorState.create({ doc: text, extensions }));
      this.#view.scrollDOM.scrollTop = 0;
    }
  }

  focus() {
    this.#view.focus();
  }

  /** @param {number} from @param {number} to */
  select(from, to) {
    const { length } = this.#view.state.doc;
    const selection = { anchor: Math.min(from, length), head: Math.min(to, length) };
    this.#view.dispatch({ selection, scrollIntoView: true });
    this.focus();
  }

  /** Makes the edits as one change, which can be undone. @param {Edit[]} changes */
  edit(changes) {
    this.#view.dispatch({
      changes,
      selection: { anchor: Math.min(...changes.map(({ from }) => from)) },
      scrollIntoView: true,
    });
    this.focus();
  }

  /** Replaces the marks. @param {import("./marks.js").Mark[]} marks */
  mark(marks) {
    setMarks(this.#view, marks);
  }
}

/**
 * Two spaces if the text's first indented line has two, and otherwise four.
 * @param {string} text
 */
function indentOf(text) {
  return text.match(/^ +(?=\S)/m)?.[0] === "  " ? "  " : "    ";
}

/**
 * Help on the word under the pointer.
 * @param {(text: string, cursor: number) => Promise<string | null>} describe
 */
function descriptions(describe) {
  return hoverTooltip(
    async ({ state }, position) => {
      const word = state.wordAt(position);
      const text = word && (await describe(state.doc.toString(), position).catch(() => null));
      if (!word || !text) return null;
      return {
        pos: word.from,
        end: word.to,
        create: () => ({ dom: make("pre", "description", text) }),
      };
    },
    { hoverTime: 600, hideOnChange: true },
  );
}
