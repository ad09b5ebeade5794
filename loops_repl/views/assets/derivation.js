// Draws a derivation with premises over bars. `derive` is called with its own script element and
// the data of derivations/derivation.py. Users' text only ever goes into text nodes.
/* exported derive */

/**
 * @typedef {[formula: string, rule: string, premises: number[], span: number[], stores: number[],
 *   isRest: number]} Judgment
 * @typedef {object} Proof
 * @property {string} code
 * @property {Judgment[]} judgments Each comes before its premises.
 * @property {[earlier: number | null, bindings: [name: string, formula: string][]][]} stores
 * @property {boolean} omitsVariables
 * @property {string[]} legend
 * @property {Record<number, [last: number, label: string]>} folds
 * @property {number | null} stop
 * @property {string} ending
 */

const [CHARACTER, LABEL_CHARACTER, GAP, NAME, MARGINS] = [7, 6, 22, 26, 80]; // widths, in pixels

/** @param {string} tag @param {string} className @param {(Node | string)[]} children */
function make(tag, className, children = []) {
  const element = Object.assign(document.createElement(tag), { className });
  for (const child of children) element.append(child);
  return element;
}

/** Hides an element from screen readers. @param {HTMLElement} element */
const unspoken = (element) => Object.assign(element, { ariaHidden: "true" });

/** A formula, whose code is between backquotes. @param {string} formula */
function typeset(formula) {
  const mathematics = (/** @type {string} */ text) =>
    text.split(/([₀-₉]+)/).map((s, at) => (at % 2 ? make("sub", "", [s.normalize("NFKC")]) : s));
  const pieces = formula.split("`");
  return pieces.flatMap((text, at) => (at % 2 ? [make("code", "", [text])] : mathematics(text)));
}

/** A formula in words, for a screen reader. @param {string} formula */
function spoken(formula) {
  const words = (/** @type {string} */ text) =>
    text
      .normalize("NFKC")
      .replace(/σ(\d+)( ⊢|⟩)/, "in σ$1,")
      .replaceAll("σ", "store ")
      .replace("⟨", "")
      .replace("⇓", "gives")
      .replace("?", "no result");
  return formula.split("`").map((text, at) => (at % 2 ? text : words(text))).join("");
}

/**
 * The premises to name and draw separately, so that each part fits. latex.py explains the method.
 * @param {Proof} proof @param {number} room
 */
function setApart({ judgments, folds }, room) {
  const apart = new Set(Object.values(folds).map(([last]) => last));
  const widths = judgments.map(() => 0);
  for (let index = judgments.length - 1; index >= 0; index--) {
    const [formula, rule, premises] = judgments[index];
    const label = (rule.length + 1) * LABEL_CHARACTER;
    let above = premises.reduce((sum, premise) => sum + widths[premise] + GAP, -GAP);
    const order = [...premises].sort(
      (a, b) => judgments[b][5] - judgments[a][5] || widths[b] - widths[a],
    );
    for (const premise of order) {
      if (above + label > room) apart.add(premise);
      if (apart.has(premise)) above -= widths[premise] - NAME;
    }
    widths[index] = Math.max(above, formula.replaceAll("`", "").length * CHARACTER) + label;
  }
  return apart;
}

/** All the bindings of a store. @param {Proof} proof @param {number} number */
function storeInFull({ stores, legend, omitsVariables }, number) {
  const changes = [];
  for (let at = /** @type {number | null} */ (number); at !== null; at = stores[at][0])
    changes.push(stores[at][1]);
  const bindings = [...new Map(changes.reverse().flat()).values()];
  const name = legend[number].split(" ")[0];
  return `${name} = {${bindings.concat(omitsVariables ? ["…"] : []).join(", ")}}`;
}

/** @param {HTMLElement} script @param {Proof} proof */
function derive(script, proof) {
  const { judgments, folds } = proof;
  const characters = [...proof.code]; // Python counts code points
  const folded = new Set(Object.keys(folds).map(Number));
  /** @type {Map<number, HTMLElement>} The conclusions that are drawn. */
  const items = new Map();
  let [apart, room, current] = [new Set(), 0, 0];

  const [code, stores] = [make("div", "code"), make("div", "stores")];
  const [tree, legend] = [make("div", "parts"), make("div", "legend")];
  const paper = make("div", "paper", [tree, legend]);
  const view = make("div", "loops-derivation", [make("div", "marked", [code, stores]), paper]);
  const where = Object.assign(make("button", "", ["Show where"]), { onclick: focusEnd });
  if (proof.ending) view.append(make("div", "ending", [...typeset(proof.ending), " ", where]));
  Object.assign(tree, { role: "tree", ariaLabel: "Derivation" });
  Object.assign(stores, { role: "status", ariaLabel: "Stores" });
  tree.dataset.lmSuppressShortcuts = "true"; // or JupyterLab takes the arrow keys

  /** Marks a judgment's code, and shows its stores. @param {number} index */
  function mark(index) {
    const [, , , [start, end], named] = judgments[index];
    const text = (from = 0, to = Infinity) => characters.slice(from, to).join("");
    const marked = make("mark", "", [text(start, end)]);
    code.replaceChildren(text(0, start), marked, text(end));
    code.scrollTop = marked.offsetTop - 24;
    stores.replaceChildren(...named.map((n) => make("div", "", typeset(storeInFull(proof, n)))));
  }

  /** @param {number} index */
  function focus(index) {
    items.get(current)?.setAttribute("tabindex", "-1");
    items.get((current = index))?.setAttribute("tabindex", "0");
    items.get(index)?.focus();
  }

  /** Goes to the judgment at which the run stopped, if that is drawn, or else to the last. */
  function focusEnd() {
    const drawn = [...items.keys()];
    focus(drawn.find((index) => index === proof.stop) ?? drawn.reduce((a, b) => Math.max(a, b)));
  }

  /** A finger cannot point, so its first tap only marks a judgment. @param {number} index */
  function click(index) {
    if (matchMedia("(hover: none)").matches && index !== current) focus(index);
    else toggle(index);
  }

  /** @param {number} index */
  function toggle(index) {
    if (!judgments[index][2].length) return focus(index);
    const top = () => items.get(index)?.getBoundingClientRect().top ?? 0;
    const before = top();
    if (!folded.delete(index)) folded.add(index);
    draw();
    paper.scrollTop += top() - before; // keeps the judgment under the pointer
    focus(index);
  }

  function draw() {
    /** @type {Map<number, {level: number, name: HTMLElement}>} The parts still to be drawn too. */
    const parts = new Map([[0, { level: 1, name: make("span", "") }]]);

    /** @param {number} index @param {number} level @returns {HTMLElement} */
    function inference(index, level) {
      const [formula, rule, all] = judgments[index];
      const fold = folded.has(index) ? folds[index] : undefined;
      const premises = fold ? [fold[0]] : folded.has(index) ? [] : all;
      const label = fold ? fold[1] : rule;
      const item = make("div", index === proof.stop ? "judgment stop" : "judgment", typeset(formula));
      const ariaLabel = `${spoken(formula)}; ${label.replace(/^[⋮✗] /, "")}`;
      Object.assign(item, { role: "treeitem", ariaLabel, ariaLevel: level });
      item.tabIndex = index === current ? 0 : -1;
      if (all.length) item.ariaExpanded = String(!folded.has(index));
      item.onpointerenter = item.onfocus = () => mark(index);
      items.set(index, item);
      const above = premises.map((premise) => {
        if (!apart.has(premise)) return inference(premise, level + 1);
        const name = unspoken(make("span", "name"));
        name.onclick = () => focus(premise);
        name.onpointerenter = () => mark(premise);
        parts.set(premise, { level: level + 1, name });
        return name;
      });
      const beside = unspoken(make("div", "rule", [label]));
      item.onclick = beside.onclick = () => click(index);
      return make("div", "inference", [item, beside, make("div", "premises", above)]);
    }

    items.clear();
    const drawn = [];
    for (const [index, { level, name }] of parts) drawn.push({ index, name, root: inference(index, level) });
    tree.replaceChildren();
    drawn.sort((a, b) => a.index - b.index).forEach(({ name, root }, number) => {
      name.append(make("i", "", ["D"]), make("sub", "", [String(number)]));
      const heading = unspoken(make("span", "", [name.cloneNode(true), " ="]));
      tree.append(make("div", "part", number ? [heading, root] : [root]));
    });
    const named = new Set([...items.keys()].flatMap((index) => judgments[index][4]));
    const entries = proof.legend.filter((_, number) => named.has(number));
    legend.replaceChildren(...entries.map((entry) => make("div", "", typeset(entry))));
  }

  // The keys of any tree. The order is the run's: a judgment, then each of its premises.
  tree.addEventListener("keydown", (event) => {
    const order = [...items.keys()].sort((a, b) => a - b);
    const at = order.indexOf(current);
    const isOpen = items.get(current)?.ariaExpanded === "true";
    const below = order.findLast((n) => judgments[n][2].includes(current) || folds[n]?.[0] === current);
    /** @type {Record<string, () => void>} */
    const actions = {
      ArrowDown: () => focus(order[at + 1] ?? current),
      ArrowUp: () => focus(order[at - 1] ?? current),
      ArrowRight: () => (isOpen ? focus(order[at + 1]) : toggle(current)),
      ArrowLeft: () => (isOpen ? toggle(current) : focus(below ?? current)),
      Home: () => focus(0),
      End: focusEnd,
      Enter: () => toggle(current),
      " ": () => toggle(current),
    };
    if (!actions[event.key] || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    actions[event.key]();
  });

  function fit() {
    if (view.offsetWidth === room && items.size) return;
    room = view.offsetWidth;
    const hadFocus = tree.contains(document.activeElement);
    apart = setApart(proof, (room || 800) - MARGINS);
    draw();
    if (hadFocus) focus(current);
  }

  script.parentElement?.querySelector(".loops-text")?.replaceWith(view);
  fit();
  mark(proof.stop ?? 0);
  new ResizeObserver(() => requestAnimationFrame(fit)).observe(view);
}
