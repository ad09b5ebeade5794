// The controls that show and change the current program's language, name and state of saving.

import { byId } from "../dom.js";
import { hideNotice, showNotice } from "../notice.js";

const KEPT = "The program that you were editing is in My work.";
const FORKED = "Another tab has changed this program too. Both versions are in My work.";
const ORPHANED = "Another tab has deleted this program. To keep it, change it or press Ctrl-S.";

/**
 * @param {import("../site.js").Site} site
 * @param {import("./workspace.js").Workspace} workspace
 */
export function setUpDetails(site, workspace) {
  const { files } = workspace;
  const language = byId("language", HTMLSelectElement);
  language.append(...site.languages.map(({ title, name }) => new Option(title, name)));
  language.addEventListener("change", () => workspace.setLanguage(language.value));

  // Each key renames the file, and the field keeps what was typed until the user has finished.
  const field = byId("name", HTMLInputElement);
  let [isTyping, stemBefore] = [false, ""];
  const typedName = () => {
    const typed = field.value.trim() || stemBefore;
    const { extension } = site.splitName(workspace.current.name);
    return extension ? site.splitName(typed).stem + extension : typed;
  };
  field.addEventListener("input", () => {
    if (!isTyping) [isTyping, stemBefore] = [true, site.splitName(workspace.current.name).stem];
    workspace.rename(typedName());
  });
  for (const event of ["change", "blur"]) {
    field.addEventListener(event, () => ((isTyping = false), show()));
  }

  let isOrphan = false;
  function show() {
    const { current } = workspace;
    const { stem, extension } = site.splitName(current.name);
    language.value = current.language;
    if (!isTyping) field.value = stem;
    field.style.width = `${Math.max(field.value.length, 1)}ch`;
    byId("extension").textContent = extension;
    document.title = `${current.name} · Loops`;

    if (isOrphan && current.time) {
      isOrphan = false;
      hideNotice();
    }
    const isUnsaved = current.time ? files.unsaved.includes(current.name) : isOrphan;
    const where = isTyping && typedName() !== current.name ? `as ${current.name}` : "in this browser";
    byId("saved").textContent = isUnsaved ? "Not saved" : current.time ? `Saved ${where}` : "";
    byId("saved").classList.toggle("warning", isUnsaved);
    // An earlier notice may say that the work is safe.
    if (files.unsaved.length && byId("not-saving").hidden) hideNotice();
    byId("not-saving").hidden = !files.unsaved.length;
  }

  /** Says that work is safe, unless some is not. @param {string} text */
  const reassure = (text) => files.unsaved.length || showNotice(text, { isCalm: true });
  workspace.addEventListener("change", show);
  workspace.addEventListener("open", () => (isOrphan = false));
  workspace.addEventListener("orphan", () => ((isOrphan = true), showNotice(ORPHANED)));
  workspace.addEventListener("leave", () => reassure(KEPT));
  workspace.addEventListener("fork", () => reassure(FORKED));
  addEventListener("beforeunload", (event) => files.unsaved.length && event.preventDefault());
  document.addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.altKey || event.key.toLowerCase() !== "s") return;
    event.preventDefault();
    workspace.save();
    reassure(`${workspace.current.name} is saved in this browser, as is every change that you type.`);
  });
  // Otherwise a browser may delete the files, as Safari does after a week without a visit.
  files.addEventListener("change", () => navigator.storage?.persist?.(), { once: true });
}
