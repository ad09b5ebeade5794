// The Examples and My work menus. Each is filled when it opens.

import { button, byId, make } from "../dom.js";
import { hideNotice } from "../notice.js";
import { draft } from "./programs.js";

/** @typedef {import("./programs.js").Program} Program */

/**
 * @param {import("../site.js").Site} site
 * @param {import("./workspace.js").Workspace} workspace
 */
export function setUpMenus(site, workspace) {
  const [examplesMenu, workMenu] = [byId("examples-menu"), byId("work-menu")];

  /**
   * @param {HTMLElement} menu
   * @param {string} title
   * @param {string} summary
   * @param {() => Program} program
   */
  function choice(menu, title, summary, program) {
    const open = () => {
      menu.hidePopover();
      hideNotice();
      workspace.open(program());
    };
    return button("choice", open, make("span", "", title), make("span", "quiet", summary));
  }

  function listExamples() {
    const current = site.language(workspace.current.language);
    examplesMenu.replaceChildren();
    for (const language of new Set([current, ...site.languages])) {
      const examples = site.examples.filter((example) => example.language === language.name);
      for (const [index, example] of examples.entries()) {
        if (example.folder !== examples[index - 1]?.folder) {
          const heading = language.title + (example.folder && `: ${example.folder}`);
          examplesMenu.append(make("h2", "", heading));
        }
        examplesMenu.append(choice(examplesMenu, example.title, example.summary, () => draft(example)));
      }
    }
  }

  /** @param {Program} program */
  function entry(program) {
    const name = site.fileName(program);
    const time = new Date(program.time).toLocaleString([], {
      dateStyle: "medium",
      timeStyle: "short",
    });
    const summary = `${time} · ${program.text.trim().slice(0, 80)}`;
    const opener = choice(
      workMenu,
      name,
      summary,
      () => workspace.programs.find(program.id) ?? program,
    );
    opener.ariaCurrent = String(program.id === workspace.current.id);
    const remove = () => {
      if (!confirm(`Delete ${name}, saved ${time}? This cannot be undone.`)) return;
      workspace.remove(program.id);
      listWork();
      workMenu.querySelector("button")?.focus();
    };
    const remover = button("small", remove, "Delete");
    remover.ariaLabel = `Delete ${name}`;
    return make("div", "entry", opener, remover);
  }

  function listWork() {
    const remark = "Every program that you change is kept here, in this browser only.";
    workMenu.replaceChildren(...workspace.programs.all().map(entry), make("p", "quiet", remark));
  }

  examplesMenu.addEventListener(
    "beforetoggle",
    ({ newState }) => newState === "open" && listExamples(),
  );
  workMenu.addEventListener("beforetoggle", ({ newState }) => newState === "open" && listWork());
}
