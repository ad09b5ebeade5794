// Makes a JupyterLite page read the notebooks of its own build, and no settings from the cache.
// JupyterLite has no option for either, so this wraps `fetch`.
(() => {
  const build = new URL(document.currentScript?.dataset.build ?? "", location.href).href;
  const site = new URL("../..", build).href;
  const plainFetch = fetch;
  window.fetch = (address, options) => {
    const path = String(address).replace(site, "");
    return /^jupyter\/(files|api\/contents)\//.test(path)
      ? plainFetch(build + path, options)
      : plainFetch(address, { cache: "reload", ...options });
  };
})();
