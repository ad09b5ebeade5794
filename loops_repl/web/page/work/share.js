// Links to the current program: the Share card, with HTML that embeds it, and "Open in Loops".

import { byId } from "../dom.js";
import { LONGEST_PROGRAM, writeLink } from "./links.js";

/** @typedef {Pick<import("./links.js").Link, "view" | "schedule">} Shown */
/** @typedef {() => Shown} ShownView The view that is open. */

/** @param {string} hash */
function pageWith(hash) {
  return new URL(location.pathname + hash, location.href).href;
}

/**
 * @param {import("../site.js").Site} site
 * @param {import("./workspace.js").Program} program
 * @param {Shown} shown
 */
function linkTo(site, { name, language, text }, shown) {
  return writeLink({ name: site.splitName(name).stem, language, text, ...shown });
}

/**
 * "Open in Loops", which takes an embedded page's program and view to the full page.
 * @param {import("../site.js").Site} site
 * @param {import("./workspace.js").Workspace} workspace
 * @param {ShownView} shownView
 */
export function setUpFullPage(site, workspace, shownView) {
  const anchor = byId("full-page", HTMLAnchorElement);
  const update = async () =>
    (anchor.href = pageWith(await linkTo(site, workspace.current, shownView())));
  workspace.addEventListener("change", update);
  anchor.addEventListener("pointerenter", update); // for the browser's own "Copy link"
  anchor.addEventListener("click", async (event) => {
    event.preventDefault();
    // A frame whose `sandbox` lacks `allow-popups` cannot open a tab, so it becomes the full page.
    if (!open(await update())) location.assign(anchor.href);
  });
}

/**
 * @param {import("../site.js").Site} site
 * @param {import("./workspace.js").Workspace} workspace
 * @param {import("./address.js").Address} address
 * @param {ShownView} shownView
 */
export function setUpShare(site, workspace, address, shownView) {
  const [link, frame] = [byId("link", HTMLInputElement), byId("frame", HTMLInputElement)];
  const choice = byId("link-view", HTMLSelectElement);
  const status = byId("copied");

  async function makeLink() {
    if (workspace.current.text.length > LONGEST_PROGRAM) {
      status.textContent = "This program is too long for a link. Use Download instead.";
      return;
    }
    const view = /** @type {import("./links.js").Action} */ (choice.value) || undefined;
    const hash = await linkTo(site, workspace.current, { ...shownView(), view });
    address.show(hash);
    link.value = pageWith(hash);
    const source = `${link.value}&embed=1`.replaceAll("&", "&amp;");
    const attributes = 'title="Loops" width="100%" height="520" loading="lazy"';
    frame.value = `<iframe src="${source}" ${attributes}></iframe>`;
    await copy(link, "link");
  }

  /** @param {HTMLInputElement} field @param {string} noun */
  async function copy(field, noun) {
    try {
      await navigator.clipboard.writeText(field.value);
      status.textContent = `The ${noun} is copied. Later edits will not change it.`;
    } catch {
      // There is no clipboard on plain http, and the user may refuse it.
      field.focus();
      field.select();
      status.textContent = `The ${noun} is selected, for you to copy.`;
    }
  }

  byId("share-card").addEventListener("toggle", ({ newState }) => {
    link.value = frame.value = status.textContent = "";
    if (newState !== "open") return;
    choice.value = shownView().view ?? "";
    makeLink();
  });
  choice.addEventListener("change", makeLink);
  byId("copy-link").addEventListener("click", () => copy(link, "link"));
  byId("copy-frame").addEventListener("click", () => copy(frame, "HTML"));
}
