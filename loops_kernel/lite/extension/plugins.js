// The extension's plugins, which register the kernels, interrupt them, and read notebooks.
// Jupyter's objects are typed `any`, because its modules are known only at run time.

import { contentsClass } from "./contents.js";
import { kernelClass } from "./kernel.js";

/** @import { KernelSettings } from "./kernel.js" */

// This file is BUILD/jupyter/extensions/loops-lite/static/plugins.js.
const ENGINE = new URL("../../../../engine/engine.js", import.meta.url);

/** @param {(name: string) => Promise<any>} jupyterModule */
export async function makePlugins(jupyterModule) {
  const lite = await jupyterModule("@jupyterlite/services");
  const jupyter = await jupyterModule("@jupyterlab/services");
  const { Engine } = await import(ENGINE.href);
  /** @type {KernelSettings[]} */
  const kernels = await (await fetch(new URL("kernels.json", import.meta.url))).json();
  const Kernel = kernelClass(lite.BaseKernel, jupyter.KernelMessage.createMessage, Engine);
  const Contents = contentsClass(jupyter.ContentsManager);

  /** JupyterLite's own client does not tell a kernel of an interrupt. */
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
      (await this.getModel(id))?.interrupt?.();
    }
  }

  /** @type {(app: unknown, kernelSpecs: unknown, serverSettings: unknown) => unknown} */
  const makeClient = (_, kernelSpecs, serverSettings) =>
    new InterruptingClient(kernelSpecs, serverSettings);

  /** @type {(app: any, kernelSpecs: any) => void} */
  const registerKernels = (app, kernelSpecs) => {
    for (const settings of kernels) {
      const { name, title, info } = settings;
      const logo = new URL(`${name}.svg`, import.meta.url).href;
      const resources = { "logo-svg": logo, "logo-64x64": logo };
      kernelSpecs.register({
        spec: { name, display_name: title, language: info.language_info.name, argv: [], resources },
        create: async (/** @type {any} */ options) =>
          new Kernel(options, settings, app.serviceManager),
      });
    }
  };

  /** @type {(app: unknown, defaultDrive: unknown, serverSettings: unknown) => unknown} */
  const makeContents = (_, defaultDrive, serverSettings) =>
    new Contents({ defaultDrive, serverSettings });

  const shared = { autoStart: true, requires: [lite.IKernelSpecs] };
  return [
    {
      ...shared,
      id: "loops-lite:kernel-client",
      optional: [jupyter.IServerSettings],
      provides: lite.IKernelClient,
      activate: makeClient,
    },
    {
      id: "loops-lite:contents",
      autoStart: true,
      requires: [jupyter.IDefaultDrive, jupyter.IServerSettings],
      provides: jupyter.IContentsManager,
      activate: makeContents,
    },
    { ...shared, id: "loops-lite:kernels", activate: registerKernels },
  ];
}
