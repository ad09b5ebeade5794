// The commands that run the open file. No shell is involved, so a file's name needs no quoting.
const path = require("node:path");
const vscode = require("vscode");
const { findProgram } = require("./programs.cjs");

/**
 * Saves the open file, and returns how to start `loops` on it.
 * @param {string[]} languages
 */
async function prepareRun(languages) {
  const document = vscode.window.activeTextEditor?.document;
  if (!document || document.uri.scheme !== "file" || !languages.includes(document.languageId)) {
    void vscode.window.showInformationMessage("Open a saved program to run it.");
    return undefined;
  }
  const program = findProgram("loops");
  if (!program || (document.isDirty && !(await document.save()))) return undefined;
  const { dir, base } = path.parse(document.fileName);
  const file = base.startsWith("-") ? `./${base}` : base; // so that it is not read as an option
  return { program, options: ["--lang", document.languageId, file], cwd: dir, title: base };
}

/**
 * Runs the file as a task, whose terminal stays open when the program ends.
 * @param {string[]} languages
 */
async function runFile(languages) {
  const run = await prepareRun(languages);
  if (!run) return;
  const execution = new vscode.ProcessExecution(run.program, run.options, { cwd: run.cwd });
  const definition = { type: "loops", file: path.join(run.cwd, run.title) };
  const task = new vscode.Task(definition, vscode.TaskScope.Workspace, run.title, "Loops", execution);
  task.presentationOptions = { clear: true, echo: false, focus: true, showReuseMessage: false };
  await vscode.tasks.executeTask(task);
}

/** @param {string[]} languages */
async function openAtPrompt(languages) {
  const run = await prepareRun(languages);
  if (!run) return;
  const { program, options, cwd, title } = run;
  const terminal = { name: title, shellPath: program, shellArgs: ["-i", ...options], cwd };
  // The Python extension types its `activate` line into each new terminal that starts visible.
  vscode.window.createTerminal({ ...terminal, hideFromUser: true }).show();
}

module.exports = { openAtPrompt, runFile };
