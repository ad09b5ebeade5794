// Which exercises the student has passed. This is a stored format: see docs/exercises.md.
//
// `progress.txt` in My work has a line such as `passed 1k3f9z gcd.loops` for each. The middle word
// is a digest of the answer and the cases, so a line counts only while neither has changed.

/** @import { Exercise } from "../site.js" */
/** @import { FileSet } from "../work/file-set.js" */

const FILE = "progress.txt";
/** Opening a zip of My work gives its copy a number, if the name is taken. */
const ANY_COPY = /^progress(-\d+)*\.txt$/;

/**
 * @param {FileSet} files
 * @param {Exercise} exercise
 * @returns {"Passed" | "Changed since it passed" | "Started" | "Not started"}
 */
export function progressOf(files, exercise) {
  const answer = files.read(exercise.program);
  if (!answer) return "Not started";
  const copies = files.names.filter((name) => ANY_COPY.test(name));
  const lines = copies.flatMap((name) => linesOf(files, name));
  if (lines.includes(lineFor(exercise, answer.text))) return "Passed";
  return lines.some((line) => isAbout(exercise, line)) ? "Changed since it passed" : "Started";
}

/**
 * @param {FileSet} files
 * @param {Exercise} exercise
 * @param {string} [text] The answer that has passed. Without one, the earlier pass is forgotten.
 */
export function recordProgress(files, exercise, text) {
  const before = linesOf(files, FILE);
  const lines = before.filter((line) => !isAbout(exercise, line));
  if (text !== undefined) lines.push(lineFor(exercise, text));
  if (String(lines) !== String(before)) files.write(FILE, lines.map((line) => `${line}\n`).join(""));
}

/** @param {FileSet} files @param {string} name */
function linesOf(files, name) {
  return files.read(name)?.text.match(/.+/g) ?? [];
}

/** @param {Exercise} exercise @param {string} line */
function isAbout({ program }, line) {
  return line.match(/^passed \w+ (.+)/)?.[1] === program;
}

/** @param {Exercise} exercise @param {string} text */
function lineFor({ program, cases }, text) {
  let hash = 0; // `crypto.subtle` is missing from a site that is served over http
  for (const byte of new TextEncoder().encode(JSON.stringify(cases) + text)) {
    hash = (hash * 31 + byte) % 2 ** 32;
  }
  return `passed ${hash.toString(36)} ${program}`;
}
