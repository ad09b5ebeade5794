// The worker's files, which are in memory. `%load` reads them and `%save` writes them.

/** @typedef {import("pyodide").PyodideAPI["FS"]} FileSystem */

/** The client's paths are relative to this folder, which is also `~`. */
export const ROOT = "/files";

/**
 * Writes each file, or removes it if its content is null.
 * @param {FileSystem} fs
 * @param {import("./protocol.js").Files} files
 */
export function writeFiles(fs, files) {
  for (const [name, bytes] of files) {
    const path = `${ROOT}/${name}`;
    try {
      if (!bytes) {
        (path.endsWith("/") ? fs.rmdir : fs.unlink)(path);
        continue;
      }
      fs.mkdirTree(path.slice(0, path.lastIndexOf("/")));
      if (!path.endsWith("/")) fs.writeFile(path, bytes);
    } catch (error) {
      // The path is not valid, or the file is already gone. `%load` will say that there is none.
      if (!(error instanceof fs.ErrnoError)) throw error;
    }
  }
}

/**
 * The text in UTF-8. As in Python, U+DC80 to U+DCFF stand for the raw bytes of a Cool string.
 * @param {string} text
 */
export function toBytes(text) {
  const parts = text
    .split(/([\udc80-\udcff])/u)
    .map((part, index) => (index % 2 ? [part.charCodeAt(0)] : new TextEncoder().encode(part)));
  return Uint8Array.from(parts.flatMap((bytes) => [...bytes]));
}
