// The worker: passes each request to server.py, and is the `Host` of host.py.
//
// A busy worker receives no messages, and memory shared with the page needs special headers. So
// Stop uses a blob URL that comes with each request: the page revokes the URL, and the worker
// notices that it can no longer read it. If a Content-Security-Policy forbids reading blob URLs,
// the worker never notices Stop, and connection.js replaces the worker.

import { ROOT, toBytes, writeFiles } from "./files.js";
import { limitStack, memoryBytes } from "./limits.js";
import { loadPython } from "./loading.js";

/** @import { FromWorker, ToWorker } from "./protocol.js" */

const TICK = 50; // milliseconds
const SIGINT = 2;
const CAN_READ_BLOBS = !isRevoked(URL.createObjectURL(new Blob(["go on"])));

/** @type {import("pyodide").PyodideAPI} */
let pyodide;
/** @type {import("pyodide/ffi").PyCallable} */
let answer;
let nextTick = 0;
let stopUrl = "";
let wasStoppedAtInput = false;
/** @type {(line: string) => void} */
let giveLine = () => {};

/** @param {FromWorker} message */
const post = (message) => postMessage(message);

/** @param {ToWorker & {type: "start"}} settings */
async function start({ language }) {
  const python = await loadPython((fraction) => post({ type: "progress", fraction }));
  pyodide = python.pyodide;
  pyodide.FS.mkdirTree(ROOT);
  pyodide.FS.chdir(ROOT);
  const host = {
    send,
    // `run_sync` suspends Python until the promise settles.
    readLine: pyodide.runPython(
      "from pyodide.ffi import run_sync\nlambda ask: lambda: run_sync(ask())",
    )(askForLine),
    isStopped,
    limitStack: () => limitStack(python.runtime),
    memoryBytes: () => memoryBytes(python.runtime),
  };
  answer = pyodide.pyimport("loops_repl.web.engine.server").Server(host, language).answer;
  pyodide.setInterruptBuffer(ticker());
  post({ type: "ready" });
}

/** @param {string} json */
function send(json) {
  const message = JSON.parse(json);
  if (message.type === "file") message.bytes = toBytes(message.text);
  post({ type: "message", message });
}

/** Stands in for the array that Pyodide polls for a signal, and holds SIGINT once in each tick. */
function ticker() {
  const buffer = {
    get 0() {
      if (Date.now() < nextTick) return 0;
      nextTick = Date.now() + TICK;
      return SIGINT;
    },
    set 0(_) {},
  };
  return /** @type {Int32Array} */ (/** @type {unknown} */ (buffer));
}

function isStopped() {
  const start = Date.now();
  const hasStopped = wasStoppedAtInput || (CAN_READ_BLOBS && isRevoked(stopUrl));
  // On a busy machine, reading the URL takes longer than a tick. Leave the program 3/4 of the time.
  nextTick = Date.now() + Math.max(TICK, 3 * Math.min(Date.now() - start, 500));
  if (hasStopped) post({ type: "stopping" });
  return hasStopped;
}

/** @param {string} url */
function isRevoked(url) {
  const request = new XMLHttpRequest();
  try {
    request.open("GET", url, false);
    request.timeout = 500; // WebKit may never answer if the URL is revoked during the request
    request.send();
    return request.status !== 200;
  } catch (error) {
    return !(error instanceof DOMException && error.name === "TimeoutError");
  }
}

/** @returns {Promise<string>} */
function askForLine() {
  post({ type: "ask" });
  return new Promise((resolve) => (giveLine = resolve));
}

/** @param {ToWorker & {type: "request"}} request */
async function serve(request) {
  stopUrl = request.stopUrl;
  wasStoppedAtInput = false;
  writeFiles(pyodide.FS, request.files);
  const call = JSON.stringify(request.call);
  const reply = "Suspending" in WebAssembly ? await answer.callPromising(call) : answer(call);
  post({ type: "reply", value: JSON.parse(reply) });
}

/** Python survives its own exceptions, but not an error in JavaScript. @param {unknown} error */
function fail(error) {
  const isFatal = answer === undefined || !(error instanceof pyodide.ffi.PythonError);
  const text = error instanceof Error ? error.message : String(error);
  post({ type: "failure", reason: text.trim().split("\n").pop() ?? "", isFatal });
}

addEventListener("message", (/** @type {MessageEvent<ToWorker>} */ { data }) => {
  if (data.type === "start") start(data).catch(fail);
  else if (data.type === "request") serve(data).catch(fail);
  else {
    wasStoppedAtInput = data.isStopped;
    giveLine(data.line);
  }
});
addEventListener("unhandledrejection", (event) => {
  event.preventDefault(); // the client reports it
  fail(event.reason);
});
