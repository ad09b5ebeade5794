// The Examples and My work menus. Each is filled when it opens.

import { button, byId, make } from "../dom.js";
import { hideNotice } from "../notice.js";
import { downloadAll } from "./device.js";

const KEPT_HERE = "Every program that you change is kept here, in this browser only.";
const NOT_LASTING =
  "This browser has not agreed to keep these files for good. It may delete them when space " +
  "is short, or after a week without a visit. Download them to be safe.";

/**
 * @param {import("../site.js").Site} site
 * @param {import("./workspace.js").Workspace} workspace
 */
export function setUpMenus(site, workspace) {
  const { files } = workspace;
  const [examplesMenu, workMenu] = [byId("examples-menu"), byId("work-menu")];

  /**
   * @param {HTMLElement} menu
   * @param {string} title
   * @param {string} summary
   * @param {() => import("./workspace.js").Program | undefined} find
   */
  function choice(menu, title, summary, find) {
    const open = () => {
      menu.hidePopover();
      hideNotice();
      workspace.open(find() ?? workspace.current);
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
        const draft = () => workspace.draft(example);
        examplesMenu.append(choice(examplesMenu, example.title, example.summary, draft));
      }
    }
  }

  /** @param {import("./file-set.js").SavedFile} file */
  function entry({ name, text, time }) {
    const date = new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    const state = files.unsaved.includes(name) ? "Not saved" : date;
    const summary = `${state} · ${text.trim().slice(0, 80)}`;
    const opener = choice(workMenu, name, summary, () => workspace.find(name));
    opener.ariaCurrent = String(name === workspace.current.name);
    const remove = () => {
      if (!confirm(`Delete ${name}, changed ${date}? This cannot be undone.`)) return;
      workspace.remove(name);
      queueMicrotask(() => workMenu.querySelector("button")?.focus()); // once it is listed again
    };
    const remover = button("small", remove, "Delete");
    remover.ariaLabel = `Delete ${name}`;
    return make("div", "entry", opener, remover);
  }

  async function listWork() {
    const entries = files.all().map(entry);
    const remark = make("p", "quiet", KEPT_HERE);
    workMenu.replaceChildren(...entries, remark);
    if (!entries.length) return;
    const offer = button("small", () => downloadAll(files), "Download all as a zip");
    workMenu.append(make("p", "", offer));
    if (!(await navigator.storage?.persisted?.())) remark.textContent = NOT_LASTING;
  }

  files.addEventListener("change", () => workMenu.matches(":popover-open") && listWork());
  examplesMenu.addEventListener(
    "beforetoggle",
    ({ newState }) => newState === "open" && listExamples(),
  );
  workMenu.addEventListener("beforetoggle", ({ newState }) => newState === "open" && listWork());
}
