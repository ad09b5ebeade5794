// Makes a JupyterLite page read the notebooks of its own build, and no settings from the cache.
// JupyterLite has no option for either, so this wraps `fetch`.
(() => {
  const build = new URL(document.currentScript?.dataset.build ?? "", location.href).href;
  const site = new URL("../..", build).href;
  const plainFetch = fetch;
  let hasWarned = false;

  window.fetch = async (address, options) => {
    const path = String(address).replace(site, "");
    if (!/^jupyter\/(files|api\/contents)\//.test(path)) {
      return plainFetch(address, { cache: "reload", ...options });
    }
    const response = await plainFetch(build + path, options);
    if (!response.ok) await warnIfRebuilt();
    return response;
  };

  async function warnIfRebuilt() {
    const { status } = await plainFetch(`${build}site.json`, { cache: "no-store" });
    if (status !== 404 || hasWarned) return;
    hasWarned = true;
    const message = "The site has been updated. To open its files, save your work and reload.";
    const notice = { message, type: "warning", options: { autoClose: false } };
    /** @type {any} */ (window).jupyterapp?.commands.execute("apputils:notify", notice);
  }
})();
