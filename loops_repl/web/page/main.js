// Starts the page: makes its parts and connects them.
//
//   work/      which program is open: saved work, links, files and the menus
//   exercises/ the tasks, the verdicts of Check, and progress
//   editor/    the program's editor
//   session/   running: the prompt, the transcript and the view pane

import { Engine } from "../engine/engine.js";
import { byId } from "./dom.js";
import { Editor } from "./editor/editor.js";
import { Exercises } from "./exercises/exercises.js";
import { hideNotice } from "./notice.js";
import { setUpPanes } from "./panes.js";
import { setUpPopovers } from "./popovers.js";
import { History } from "./session/history.js";
import { Prompt } from "./session/prompt.js";
import { Runner } from "./session/runner.js";
import { Scripts } from "./session/scripts.js";
import { showStatus } from "./session/status.js";
import { Transcript } from "./session/transcript.js";
import { ViewPane } from "./session/view-pane.js";
import { Site } from "./site.js";
import { Address } from "./work/address.js";
import { setUpDetails } from "./work/details.js";
import { setUpDevice } from "./work/device.js";
import { FileSet } from "./work/file-set.js";
import { ACTIONS, isEmbed } from "./work/links.js";
import { setUpMenus } from "./work/menus.js";
import { migrate } from "./work/migration.js";
import { setUpFullPage, setUpShare } from "./work/share.js";
import { Store } from "./work/store.js";
import { Workspace } from "./work/workspace.js";

const isEmbedded = isEmbed(location.hash);
document.body.classList.toggle("embed", isEmbedded);

const site = await Site.load().catch((problem) => {
  byId("not-loaded").hidden = false;
  throw problem;
});
// A program in someone's slides is no answer, even if it has the name of one.
if (isEmbedded && !location.hash.includes("exercise=")) site.exercises = [];
const engine = new Engine({ language: site.languageNames[0], onStatus: showStatus });
const store = new Store(!isEmbedded);
const files = new FileSet(store);
const workspace = new Workspace(site, store, files);
const address = new Address(site, workspace);
const editor = new Editor(engine);
const history = new History(store);
const prompt = new Prompt(engine, history);
const scripts = new Scripts(workspace, engine);
const transcript = new Transcript();
const exercises = new Exercises(site, workspace);
const viewPane = new ViewPane(workspace, editor);
const runner = new Runner({
  site,
  engine,
  workspace,
  editor,
  exercises,
  prompt,
  history,
  scripts,
  transcript,
  viewPane,
});

editor.onEdit = (text) => workspace.save(text);
exercises.onOpen = () => {
  runner.stop();
  transcript.clear(); // or the last exercise's verdicts would seem to be this one's
};
editor.onRun = () => runner.run("run");
workspace.addEventListener("open", () => {
  editor.show(workspace.current.text, site.language(workspace.current.language), () => exercises.inputs);
  runner.setLanguage(workspace.current.language);
});
workspace.addEventListener("change", () => {
  byId("derive").hidden = !site.language(workspace.current.language).has_rules;
  byId("outcomes").hidden = !workspace.current.text.includes("|||");
});

const buttons = {
  ...Object.fromEntries(ACTIONS.map((action) => [action, () => runner.run(action)])),
  check: () => runner.check(),
  stop: () => runner.stop(),
  update: () => runner.run(viewPane.view ?? "run"),
  clear: () => transcript.clear(),
  reset: () => runner.reset(),
  dismiss: hideNotice,
  new() {
    workspace.open(workspace.draft({ language: workspace.current.language }));
    editor.focus();
  },
};
for (const [id, action] of Object.entries(buttons)) {
  // A double click counts once. Its second click would interrupt the run that its first began.
  byId(id).addEventListener("click", ({ detail }) => detail !== 2 && action());
}

byId("version").textContent = site.version;
byId("notebooks").hidden = !site.hasNotebooks;
byId("input-box").hidden = engine.canWaitForInput;
setUpPanes();

/** @type {import("./work/share.js").Shown} What the link asks to be shown in the transcript. */
let linkView = {};
const paneView = () => ({ view: viewPane.view, schedule: viewPane.schedule });
if (isEmbedded) {
  setUpFullPage(site, workspace, () => (viewPane.view ? paneView() : linkView));
} else {
  setUpPopovers();
  setUpDetails(site, workspace);
  setUpMenus(site, workspace);
  setUpDevice(workspace, engine);
  setUpShare(site, workspace, address, paneView);
}

async function followAddress() {
  const { view, schedule } = (await address.follow()) ?? {};
  linkView = view === "run" || view === "outcomes" ? { view, schedule } : {};
  if (view) runner.run(view, schedule);
}

migrate(site, store, files);
addEventListener("popstate", followAddress); // a changed hash counts too
byId("offer").hidden = Boolean(location.hash || files.names.length);
await followAddress();
// The user may come back from a tab of 0.3. Migrating while they type there could lose a key.
addEventListener("focus", () => migrate(site, store, files));
for (const part of document.querySelectorAll("[inert]")) part.removeAttribute("inert");
