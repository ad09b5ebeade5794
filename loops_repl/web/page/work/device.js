// Open and Download: one script, or all of My work as a zip, on the user's device.

import { unzipSync, zipSync } from "fflate";
import { toBytes } from "../../engine/files.js";
import { byId, make } from "../dom.js";
import { hideNotice, showNotice } from "../notice.js";
import { LONGEST_PROGRAM } from "./links.js";

/** The most that a zip may hold, which is more than a browser's storage does. */
const MOST_BYTES = 20_000_000;
const MOST_FILES = 2000;

/** @typedef {{name: string, bytes: Uint8Array}} Entry */

/** @param {string} name @param {BlobPart} content */
export function download(name, content) {
  // With the type text/plain, some browsers would add `.txt` to the name.
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(make("a", ""), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {import("./file-set.js").FileSet} files */
export function downloadAll(files) {
  const entries = files.all().map(({ name, text }) => [name, toBytes(text)]);
  download("my-work.zip", zipSync(Object.fromEntries(entries)).slice());
}

/**
 * @param {import("./workspace.js").Workspace} workspace
 * @param {import("../../engine/engine.js").Engine} engine
 */
export function setUpDevice(workspace, engine) {
  const { files } = workspace;
  /** @type {File | undefined} */
  let latest;

  /** Adds a file to My work, unless it is there already, and gives its name. @param {Entry} entry */
  async function add({ name, bytes }) {
    const decoded = await engine.decode(name, bytes);
    if ("problem" in decoded) throw new Error(decoded.problem);
    const text = decoded.text.replace(/\r\n?/g, "\n"); // as the editor would
    name = name.normalize(); // macOS writes é as e and an accent, which no keyboard types
    return files.read(name)?.text === text ? name : files.add(name, text).name;
  }

  /** @param {File} chosen */
  async function open(chosen) {
    const before = workspace.current;
    latest = chosen;
    showNotice(`Opening ${chosen.name}…`, { isCalm: true });
    const [names, problems] = /** @type {string[][]} */ ([[], []]);
    const refuse = (/** @type {string} */ name) => (/** @type {Error} */ problem) =>
      void problems.push(`${name} was not opened. ${problem.message}`);
    for (const entry of (await entriesOf(chosen).catch(refuse(chosen.name))) ?? []) {
      await add(entry).then((name) => names.push(name), refuse(entry.name));
    }
    // Decoding waits for the engine to load, and the user may have moved on meanwhile.
    const isWanted = workspace.current === before && chosen === latest;
    const program = isWanted && names.length && workspace.find(names[0]);
    if (program) workspace.open(program);
    hideNotice();
    if (problems.length) {
      const others = problems.length > 1 ? ` ${problems.length} files in all were not opened.` : "";
      showNotice(problems[0] + others);
    } else if (!program || names.length > 1) {
      const added = names.length === 1 ? `${names[0]} is` : `${names.length} files are`;
      showNotice(`${added} now in My work.`, { isCalm: true });
    }
  }

  const chooser = byId("file", HTMLInputElement);
  byId("open").addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => {
    for (const file of chooser.files ?? []) open(file);
    chooser.value = ""; // or choosing the same file again would be no change
  });
  byId("download").addEventListener("click", () =>
    download(workspace.current.name, toBytes(workspace.current.text)),
  );
  byId("rescue").addEventListener("click", () => downloadAll(files));
}

/**
 * The file itself or, for a zip, the files in all its folders.
 * @param {File} file
 * @returns {Promise<Entry[]>}
 */
async function entriesOf(file) {
  const isZip = /\.zip$/i.test(file.name);
  const limit = isZip ? MOST_BYTES : LONGEST_PROGRAM;
  const most = isZip ? `${limit / 1e6} MB, or ${MOST_FILES} files` : `${limit / 1000} kB`;
  const tooLarge = new Error(`It is too large. The limit is ${most}.`);
  if (file.size > limit) throw tooLarge;
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (!isZip) return [{ name: file.name, bytes }];

  let [size, count] = [0, 0];
  /** @type {import("fflate").UnzipFileFilter} */
  const filter = ({ name, originalSize }) => {
    if ((size += originalSize) > limit || ++count > MOST_FILES) throw tooLarge;
    return !/[/\\]$|^__MACOSX\/|\.DS_Store$/.test(name);
  };
  let found;
  try {
    found = Object.entries(unzipSync(bytes, { filter }));
  } catch (problem) {
    throw problem === tooLarge ? problem : new Error("It is damaged, or is not a zip.");
  }
  if (!found.length) throw new Error("It holds no files.");
  return found.map(([path, bytes]) => ({ name: path.replace(/.*[/\\]/, ""), bytes }));
}
