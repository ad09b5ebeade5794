// The extension's two plugins: one registers the kernels, and one lets them be interrupted.
// Jupyter's objects are typed `any`, because its modules are known only at run time.

import { kernelClass } from "./kernel.js";

/** @import { KernelSettings } from "./kernel.js" */

// This file is BUILD/jupyter/extensions/loops-lite/static/plugins.js.
const ENGINE = new URL("../../../../engine/engine.js", import.meta.url);

/** @param {(name: string) => Promise<any>} jupyterModule */
export async function makePlugins(jupyterModule) {
  const lite = await jupyterModule("@jupyterlite/services");
  const { IServerSettings } = await jupyterModule("@jupyterlab/services");
  const { Engine } = await import(ENGINE.href);
  /** @type {KernelSettings[]} */
  const kernels = await (await fetch(new URL("kernels.json", import.meta.url))).json();
  const Kernel = kernelClass(lite.BaseKernel, Engine);

  /** JupyterLite's own client only cancels the cells that are waiting. */
  class InterruptingClient extends lite.LiteKernelClient {
    /**
     * @param {unknown} kernelSpecs
     * @param {unknown} serverSettings
     */
    constructor(kernelSpecs, serverSettings) {
      super({ kernelSpecs, serverSettings });
    }

    /** @param {string} id */
    async interrupt(id) {
      await super.interrupt(id);
      (await this.getModel(id))?.interrupt?.();
    }
  }

  /** @type {(app: unknown, kernelSpecs: unknown, serverSettings: unknown) => unknown} */
  const makeClient = (_, kernelSpecs, serverSettings) =>
    new InterruptingClient(kernelSpecs, serverSettings);

  /** @type {(app: any, kernelSpecs: any) => void} */
  const registerKernels = (app, kernelSpecs) => {
    for (const settings of kernels) {
      const { name, title, languageInfo } = settings;
      const logo = new URL(`${name}.svg`, import.meta.url).href;
      const resources = { "logo-svg": logo, "logo-64x64": logo };
      kernelSpecs.register({
        spec: { name, display_name: title, language: languageInfo.name, argv: [], resources },
        create: async (/** @type {{location: string}} */ options) =>
          new Kernel(options, settings, app.serviceManager.contents),
      });
    }
  };

  const shared = { autoStart: true, requires: [lite.IKernelSpecs] };
  return [
    {
      ...shared,
      id: "loops-lite:kernel-client",
      optional: [IServerSettings],
      provides: lite.IKernelClient,
      activate: makeClient,
    },
    { ...shared, id: "loops-lite:kernels", activate: registerKernels },
  ];
}
