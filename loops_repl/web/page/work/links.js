// Reading and writing the part of a link after `#`. This is a stored format: see docs/site.md.

/** The most characters that a link or an opened file may bring into the editor. */
export const LONGEST_PROGRAM = 500_000;
/** Some mail and chat programs cut longer links, so a longer one is compressed. */
const LONGEST_PLAIN = 1500;
const LONGEST_NAME = 60; // as in index.html
/** What can be done with a program. Each is a link's `view`, and the id of a button. */
export const ACTIONS = /** @type {const} */ (["run", "step", "trace", "tree", "derive", "outcomes"]);

const DAMAGED = "This link is damaged: part of it may have been lost when it was copied.";
const BAD_SCHEDULE = "This link's schedule is not a list of sides, such as 1,2,2,1.";
const TOO_LONG =
  "This link's program is too long. " +
  `The limit is ${LONGEST_PROGRAM.toLocaleString("en")} characters.`;

/**
 * @typedef {(typeof ACTIONS)[number]} Action
 * @typedef {object} Link
 * @property {string} [name] The program's name, without its extension.
 * @property {string} [language]
 * @property {string} [text]
 * @property {string} [exercise] The name of an exercise, which takes the place of a program.
 * @property {Action} [view]
 * @property {string} [schedule] For the program's races, such as "1,2,2,1".
 * @property {string} [problem] What is wrong with the link, for the user.
 */

/** A link that cannot be opened. The message is for the user. */
export class LinkError extends Error {}

/**
 * Whether the link asks for the compact page. This can be read even from a damaged link.
 * @param {string} hash
 */
export function isEmbed(hash) {
  return fields(hash).get("embed") === "1";
}

/**
 * @param {string} hash As `location.hash`.
 * @param {string[]} languages The names of the site's languages.
 * @returns {Promise<Link>}
 */
export async function readLink(hash, languages) {
  const found = fields(hash);
  if (found.has("exercise")) return { exercise: decode(found.get("exercise") ?? "") };
  const [language, code, packed, view] = ["lang", "code", "z", "view"].map((key) => found.get(key));
  if (found.size && (language ?? code ?? packed ?? view ?? found.get("embed")) === undefined) {
    throw new LinkError(DAMAGED);
  }
  const text = packed === undefined ? code && decode(code) : await unpack(packed);
  if (text && text.length > LONGEST_PROGRAM) throw new LinkError(TOO_LONG);
  /** @type {Link} */
  const link = { language: oneOf(languages, language, "language"), text };
  try {
    link.name = decode(found.get("name") ?? "").trim().slice(0, LONGEST_NAME);
    const schedule = decode(found.get("schedule") ?? "").replaceAll(" ", "");
    if (!/^(any|\d{1,9}(,\d{1,9})*)?$/.test(schedule)) throw new LinkError(BAD_SCHEDULE);
    link.view = oneOf(ACTIONS, view ?? (schedule ? "step" : undefined), "view");
    if (schedule) link.schedule = schedule;
  } catch (problem) {
    if (!(problem instanceof LinkError)) throw problem;
    link.problem = problem.message; // the program is whole, so it opens all the same
  }
  return link;
}

/**
 * @param {Link & {language: string, text: string}} link
 * @returns {Promise<string>} The hash, with its `#`.
 */
export async function writeLink({ name, language, text, view, schedule }) {
  let program = `code=${encode(text)}`;
  if (program.length > LONGEST_PLAIN) program = `z=${await pack(text)}`;
  const pairs = [`lang=${language}`, name && `name=${encode(name)}`, program, view && `view=${view}`];
  if (view && schedule) pairs.push(`schedule=${schedule}`);
  return `#${pairs.filter(Boolean).join("&")}`;
}

/** @param {string} name */
export function exerciseLink(name) {
  return `#exercise=${encode(name)}`;
}

/**
 * The values by key, still encoded. URLSearchParams would turn the `+` of `x+1` into a space.
 * A link that was copied from an `<iframe>`'s source has `&amp;` for each `&`.
 * @param {string} hash
 */
function fields(hash) {
  const pairs = hash.slice(1).split(/&(?:amp;)?/).filter(Boolean);
  pairs.push(...pairs.splice(-1).map(withoutPunctuation));
  return new Map(
    pairs.map((pair) => {
      const [key] = pair.split("=", 1);
      return [key, pair.slice(key.length + 1)];
    }),
  );
}

/**
 * Drops the punctuation of a sentence that ends with the link. What may be the program's stays: the
 * `)` of `code=print(1)`, and the end of a comment.
 * @param {string} pair
 */
function withoutPunctuation(pair) {
  const lastLine = pair.split(/%0A/i).at(-1) ?? "";
  if (pair.startsWith("code=") && /\/\/|%2F%2F|--/i.test(lastLine)) return pair;
  return pair.replace(pair.includes("(") ? /[.,:!?]{1,3}$/ : /[.,:!?)]{1,3}$/, "");
}

/**
 * @template {string} Name
 * @param {readonly Name[]} names
 * @param {string | undefined} value
 * @param {string} noun
 */
function oneOf(names, value, noun) {
  const name = names.find((name) => name === value?.toLowerCase());
  if (name || value === undefined) return name;
  const choices = names.join(", ");
  throw new LinkError(
    `This link names an unknown ${noun}, “${value.slice(0, 30)}”. The choices are: ${choices}.`,
  );
}

/**
 * Also encodes the punctuation that would end a link in Markdown or in a sentence.
 * @param {string} text
 */
function encode(text) {
  const escape = (/** @type {string} */ mark) =>
    `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(text.toWellFormed()).replace(/[!'()*.~]/g, escape);
}

/** @param {string} code */
function decode(code) {
  try {
    return decodeURIComponent(code);
  } catch {
    throw new LinkError(DAMAGED);
  }
}

/** @param {string} text */
async function pack(text) {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/**
 * Stops reading once the text is too long, as a short link can hold a huge text.
 * @param {string} packed
 */
async function unpack(packed) {
  try {
    const binary = atob(decodeURIComponent(packed).replaceAll("-", "+").replaceAll("_", "/"));
    const reader = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))])
      .stream()
      .pipeThrough(new DecompressionStream("deflate"))
      .pipeThrough(new TextDecoderStream("utf-8", { fatal: true }))
      .getReader();
    let text = "";
    while (text.length <= LONGEST_PROGRAM) {
      const { done, value } = await reader.read();
      if (done) return text;
      text += value;
    }
    await reader.cancel();
    return text;
  } catch {
    throw new LinkError(DAMAGED);
  }
}
