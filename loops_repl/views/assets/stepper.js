// The notebook's stepper. `play` is called with its own script element and the run that stepper.py
// describes. Users' text only ever goes into text nodes.
const STACK_LINES = 27; // beside a picture, a taller stack would push the objects out of sight
const CODE_COLUMNS = 90; // about where a line above a picture wraps

const make = (tag, className, ...children) => {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
};
const div = (className, ...children) => make("div", className, ...children);
const span = (className, ...children) => make("span", className, ...children);
const button = (label, action) => {
  const element = Object.assign(make("button", "", label), { type: "button" });
  element.addEventListener("click", action);
  return element;
};

const play = (script, run) => {
  const last = run.steps.length - 1;
  const paint = Object.keys(run.layout).length ? painter(run) : null;
  let position = 0;
  let isFolding = Boolean(paint); // whether a tall stack leaves out its oldest calls
  let depth = 0; // how many lines of the expression's working are open

  const listings = run.listings.map(([name, lines]) => {
    const pieces = [];
    const rows = new Map();
    const element = div("", div("heading", name));
    for (const [number, texts, classes] of lines) {
      const spans = texts.map((text, index) => span(classes[index], text));
      const row = div("line", ...spans);
      row.dataset.number = number || "⋮";
      rows.set(number, row);
      pieces.push(...spans);
      element.append(row);
    }
    return { element, pieces, rows };
  });

  const buttons = [
    ["First", () => 0],
    ["‹ Back", () => position - 1],
    ["Next ›", () => position + 1],
    ["Last", () => last],
  ].map(([label, target]) => button(label, () => show(target())));
  const reduce = button("Evaluate", () => show(position, depth + 1));
  reduce.title = "Work out the expression, an operation at a time (E)";
  const slider = Object.assign(make("input", ""), { type: "range", min: 1, max: last + 1 });
  slider.setAttribute("aria-label", "Step");
  slider.addEventListener("input", () => show(slider.value - 1));
  const counter = span("counter");
  const caption = div("caption");
  caption.setAttribute("aria-live", "polite");
  const code = div("pane code");
  const state = div("pane state");
  const printed = div("printed");
  const output = div("pane output", div("heading", "Output"), printed);
  const ending = div("ending");
  const working = div("pane working");
  working.setAttribute("aria-live", "polite");
  const player = div(
    paint ? "loops-run with-heap" : "loops-run",
    div("controls", ...buttons, ...(run.expressions.length ? [reduce] : []), slider, counter),
    caption,
    div("panes", code, state, working, ...(run.steps.some((step) => step[3]) ? [output] : [])),
    ending,
  );
  player.tabIndex = 0;
  player.dataset.lmSuppressShortcuts = "true"; // or JupyterLab takes the arrow keys
  player.addEventListener("keydown", (event) => {
    const targets = { ArrowLeft: position - 1, ArrowRight: position + 1, Home: 0, End: last };
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key in targets) show(targets[event.key]);
    else if (event.key.toLowerCase() === "e") show(position, depth + 1);
    else return;
    event.preventDefault();
  });
  // The picture below the code stays put, whichever source is shown.
  const wrapped = (sum, [, texts]) => sum + 1 + Math.floor(texts.join("").length / CODE_COLUMNS);
  const heights = run.listings.map(([, lines]) => lines.reduce(wrapped, 0));
  player.style.setProperty("--lines", Math.max(...heights));

  const drawBox = (index, isMarked) => {
    const [title, rows, , leftOut, hasLost] = run.boxes[index];
    const lines = [div(hasLost && isMarked ? "title changed" : "title", title)];
    for (const [name, value, isNew, isReference] of rows.map((row) => run.rows[row])) {
      const held = span(name ? "held" : "", name && " = ", span(isReference ? "label" : "", value));
      lines.push(div(isNew && isMarked ? "row changed" : "row", name, held));
    }
    if (leftOut) lines.push(div("note", `… ${leftOut} more`));
    if (paint) for (const line of lines) line.title = line.textContent; // as it may be cut
    return div("box", ...lines);
  };

  const reveal = (pane, element) => {
    if (!element) return;
    const [outer, inner] = [pane.getBoundingClientRect(), element.getBoundingClientRect()];
    if (inner.top < outer.top || Math.min(inner.bottom, inner.top + 30) > outer.bottom) {
      pane.scrollTop += inner.top - outer.top - outer.height / 2;
    }
    if (inner.left < outer.left || inner.left + 30 > outer.right) {
      pane.scrollLeft += inner.left - outer.left - outer.width / 2;
    }
  };

  const showCode = ([source, line, start, end, words]) => {
    const listing = listings[source];
    for (const old of listing.element.querySelectorAll(".current, .here")) {
      old.classList.remove("current", "here");
    }
    listing.pieces.slice(start, end).forEach((piece) => piece.classList.add("current"));
    listing.rows.get(line)?.classList.add("here");
    if (code.firstChild !== listing.element) code.replaceChildren(listing.element);
    reveal(code, listing.pieces[start]);
    caption.textContent = `Line ${line}: ${words}`;
  };

  const showState = ([, scopes, objects, , hiddenCalls], isMarked) => {
    const isCall = scopes.map((index) => Boolean(run.boxes[index][2]));
    const stack = scopes.map((index) => drawBox(index, isMarked));
    stack.slice(1).forEach((box, index) => {
      box.classList.toggle("inner", !isCall[index + 1]);
      box.classList.toggle("waiting", index + 1 < isCall.lastIndexOf(true));
    });
    const lines = (boxes) => boxes.reduce((sum, box) => sum + box.children.length + 0.5, 0);
    const calls = [...isCall.keys()].filter((index) => isCall[index]);
    const fits = (first) => lines([stack[0], ...stack.slice(first)]) <= STACK_LINES;
    const folded = isFolding ? calls.findIndex((at) => fits(at) || at === calls.at(-1)) : 0;
    if (folded > 0) {
      const unfold = () => {
        isFolding = false;
        show(position);
        player.focus();
      };
      stack.splice(1, calls[folded] - 1, button(`… ${hiddenCalls + folded} more`, unfold));
    } else if (hiddenCalls) {
      stack.splice(1, 0, div("note", `… ${hiddenCalls} more in progress`));
    }
    const heading = div("heading", isCall.includes(true) ? "Call stack" : "Variables");
    const heap = objects.map((index) => drawBox(index, isMarked));
    state.replaceChildren(heading, ...(paint ? [paint(stack, heap)] : stack));
    reveal(state, state.querySelector(".changed") ?? stack.at(-1));
  };

  // The lines of a step's working, as `Working.stages` gives them.
  const linesOf = (recorded) => {
    if (!recorded) return [];
    if (recorded === 1) return [div("note", "There was no room to keep this step's working.")];
    let text = run.expressions[recorded[0]];
    const lines = recorded[1].map(([start, end, result, kind = "next", skipped]) => {
      const characters = [...text]; // Python counts code points
      const cut = (from, to) => characters.slice(from, to).join("");
      const [from, to] = skipped ?? [end, end];
      const part = make("mark", "", cut(start, from), make("s", "", cut(from, to)));
      const line = div(`stage ${kind}`, span("text", cut(0, start), part, cut(to)));
      if (kind in run.remarks) line.append(span("remark", run.remarks[kind]));
      text = cut(0, start) + result + cut(end);
      return line;
    });
    const hasFailed = lines.at(-1).classList.contains("fail");
    return hasFailed ? lines : [...lines, div("stage value", span("text", text))];
  };

  // One line past the end of a working closes it.
  const show = (target, open = 0) => {
    position = Math.max(0, Math.min(target, last));
    const step = run.steps[position];
    const lines = linesOf(step[5]);
    depth = open > lines.length ? 0 : open;
    const isDone = depth === 0 || depth === lines.length;
    slider.value = position + 1;
    counter.textContent = `Step ${position + 1} of ${last + 1}`;
    buttons.forEach((button, index) => {
      button.setAttribute("aria-disabled", position === (index < 2 ? 0 : last));
    });
    ending.textContent = position === last ? run.ending : "";
    player.classList.toggle("failed", run.failed && position === last);
    reduce.setAttribute("aria-disabled", lines.length === 0);
    working.replaceChildren(...lines.slice(0, depth));
    if (depth) working.prepend(div("heading", "Evaluation"));
    working.scrollTop = working.scrollHeight;
    showCode(run.places[step[0]]);
    // Until the expression has its value, the variables are those that it reads.
    showState(isDone ? step : (run.steps[position - 1] ?? [0, run.start, []]), isDone);
    const earlier = run.steps.slice(0, position).map((step) => step[3]);
    printed.replaceChildren(earlier.join(""), span("changed", isDone ? step[3] : ""));
    output.scrollTop = output.scrollHeight;
  };

  script.parentElement.querySelector(".loops-trace").replaceWith(player);
  show(0);
};
