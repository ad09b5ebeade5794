// Jupyter's access to files, with two corrections to what JupyterLite's storage gives.

// This file is BUILD/jupyter/extensions/loops-lite/static/contents.js.
const FILES = new URL("../../../files/", import.meta.url).href;

/** @param {any} ContentsManager Jupyter's class. @returns {any} */
export function contentsClass(ContentsManager) {
  return class Contents extends ContentsManager {
    /** @param {string} path @param {object} options */
    async get(path, options) {
      const model = await super.get(path, options);
      if (model.type === "notebook") for (const cell of model.content?.cells ?? []) joinLines(cell);
      return model;
    }

    /** Downloads and pictures come from this build, as notebooks do. @param {string} path */
    async getDownloadUrl(path) {
      const address = await super.getDownloadUrl(path);
      return address.replace(`${this.serverSettings.baseUrl}files/`, FILES);
    }
  };
}

/**
 * A notebook's file may hold a text as a list of lines. A Jupyter server joins them, but
 * JupyterLite does not, and shows commas between them.
 * @param {{outputs?: any[], attachments?: Record<string, any>}} cell
 */
function joinLines({ outputs = [], attachments = {} }) {
  for (const output of outputs) {
    if (Array.isArray(output.text)) output.text = output.text.join("");
    delete output.status; // not valid, but release 0.3 saved it in a cell that Stop cancelled
  }
  for (const forms of [...outputs.map(({ data }) => data ?? {}), ...Object.values(attachments)]) {
    for (const [type, form] of Object.entries(forms)) {
      if (Array.isArray(form) && !type.endsWith("json")) forms[type] = form.join("");
    }
  }
}
