// Reloads this page if it came from the browser's cache, and the server has another build.
(async () => {
  const ours = document.currentScript?.dataset.build;
  const response = await fetch(location.href, { cache: "reload" });
  const served = new DOMParser().parseFromString(await response.text(), "text/html");
  const latest = served.querySelector("script[data-build]")?.getAttribute("data-build");
  if (latest && latest !== ours) location.reload();
})().catch(() => {}); // without a network, the cached build is the best there is
