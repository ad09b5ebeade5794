// Turns the programs that release 0.3 saved into files. It kept them by id, so names may repeat.

const PREFIX = "loops:program:";

/**
 * A tab of 0.3 that is still open saves its program again at the next edit, under the same id. That
 * version replaces the file, unless the file has been edited too.
 * @param {import("../site.js").Site} site
 * @param {import("./store.js").Store} store
 * @param {import("./file-set.js").FileSet} files
 */
export function migrate(site, store, files) {
  const programs = store.keys(PREFIX).flatMap((key) => {
    const { name, language, text, time } = store.read(key) ?? {};
    const isReadable =
      typeof name === "string" &&
      typeof text === "string" &&
      Number.isFinite(time) &&
      site.languageNames.includes(language);
    const from = key.slice(PREFIX.length);
    return isReadable ? { name: site.fileName({ name, language }), text, time, from } : [];
  });
  if (!programs.length) return;
  // Of namesakes, the newest keeps the name. The others go last, so that their numbered names do
  // not displace a program that really is called `gcd-2`.
  programs.sort((a, b) => b.time - a.time);
  const newest = programs.filter((one) => one === programs.find(({ name }) => name === one.name));
  const copies = new Map(files.all().map(({ from, name }) => [from, name]));
  for (const program of new Set([...newest, ...programs])) {
    const name = copies.get(program.from) ?? files.freeName(program.name);
    const isMoved = files.moveIn(PREFIX + program.from, { ...program, name });
    // The browser refuses every write. The program stays where it is, and memory has the file.
    if (!isMoved) files.moveIn("", { ...program, name });
  }
}
