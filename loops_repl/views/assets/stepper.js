// The notebook's stepper. `play` is called with its own script element and the run that stepper.py
// describes. Users' text only ever goes into text nodes.
const [CODE_LINE, CODE_COLUMN] = [19, 7.85]; // the size of a character of code, in pixels
const [LEAST_COLUMNS, MOST_COLUMNS] = [28, 90]; // of code beside the state
const [LEAST_SCALE, SMALL_SCALE, GOOD_SCALE, FULL_SCALE] = [9, 9.5, 11.5, 13]; // a picture's fonts
const STACK_LINES = 22; // a picture is not shrunk for a taller stack, whose oldest calls are folded
const [JUST_RAN, RUNS_NEXT, FAILED] = ["●", "▷", "✗"];

const make = (tag, className, ...children) => {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
};
const div = (className, ...children) => make("div", className, ...children);
const span = (className, ...children) => make("span", className, ...children);
const withAttributes = (element, attributes) => {
  for (const name in attributes) element.setAttribute(name, attributes[name]);
  return element;
};
const group = (element, name) => withAttributes(element, { role: "group", "aria-label": name });
const clamp = (least, value, most) => Math.max(least, Math.min(value, most));
const button = (label, action) => {
  const element = Object.assign(make("button", "", label), { type: "button" });
  element.addEventListener("click", action);
  return element;
};

// A step is [place, scopes, objects, output, hidden calls, working, next, depth, depth after,
// the places where the sides of a race wait].
const play = (script, run) => {
  const last = run.steps.length - 1;
  const paint = Object.keys(run.layout).length ? painter(run) : null;
  let position = 0;
  let isFolding = Boolean(paint); // whether a tall stack leaves out its oldest calls
  let depth = 0; // how many lines of the expression's working are open
  let stackRoom = STACK_LINES; // how many lines of the stack are in sight

  // Where each move ends, as in `StepperView.over`, `out` and `on_line`.
  const firstWithin = (calls) => {
    const found = run.steps.findIndex((step, index) => index > position && step[8] <= calls);
    return found < 0 ? last : found;
  };
  const over = () => {
    const calls = run.steps[position][8];
    const end = firstWithin(calls);
    return end + Number(run.steps[end][7] > calls && run.steps[end + 1]?.[7] <= calls);
  };
  const out = () => (run.steps[position][8] ? firstWithin(run.steps[position][8] - 1) : position);
  const onLine = ({ ran, runsNext }) => {
    const numbers = ran.length ? ran : runsNext;
    return numbers.find((number) => number > position) ?? numbers[0];
  };

  const listings = run.listings.map(([name, lines]) => {
    const pieces = [];
    const rows = new Map();
    const element = div("", div("heading", name));
    for (const [number, texts, classes] of lines) {
      const spans = texts.map((text, index) => span(classes[index], text));
      const gutter = span("gutter");
      withAttributes(gutter, { "data-number": number || "⋮", "aria-hidden": true });
      const row = div("line", gutter, span("text", ...spans));
      row.dataset.number = number || "⋮";
      row.style.setProperty("--indent", Math.min(texts.join("").search(/[^ ]|$/), 12) + 2);
      rows.set(number, { row, gutter, ran: [], runsNext: [] });
      pieces.push(...spans);
      element.append(row);
    }
    return { name, element, pieces, rows };
  });
  const lineAt = (place) => listings[run.places[place]?.[0]]?.rows.get(run.places[place][1]);
  run.steps.forEach((step, number) => {
    lineAt(step[0])?.ran.push(number);
    lineAt(step[6])?.runsNext.push(number);
  });
  // The lines that have steps are links. Tab reaches one of them, and Up and Down the others.
  const stops = listings
    .flatMap(({ rows }) => [...rows.values()])
    .filter(({ ran, runsNext }) => ran.length || runsNext.length);
  stops.forEach((line, index) => {
    const name = `Line ${line.row.dataset.number}: ${line.row.textContent.trim()}`;
    withAttributes(line.row, { role: "link", tabindex: index ? -1 : 0, "aria-label": name });
    line.row.addEventListener("click", () => getSelection().isCollapsed && show(onLine(line)));
    line.row.addEventListener("keydown", (event) => {
      const by = { ArrowUp: -1, ArrowDown: 1 }[event.key];
      if (by) stops[index + by]?.row.focus();
      else if (event.key === "Enter") show(onLine(line));
      else return;
      event.preventDefault();
    });
    line.row.addEventListener("focus", () => {
      for (const other of stops) other.row.tabIndex = other === line ? 0 : -1;
    });
  });

  const hasCalls = run.steps.some((step) => step[7]);
  const hasOutput = run.steps.some((step) => step[3]);
  const moves = [
    ["First", "Home", () => 0, "The state before the run"],
    ["‹ Back", "ArrowLeft", () => Math.max(position - 1, 0), "One step back"],
    ["Next ›", "ArrowRight", () => Math.min(position + 1, last), "One step forward"],
    hasCalls && ["Over", "O", over, "Forward, over the steps inside a call"],
    hasCalls && ["Out", "U", out, "Forward, until this call returns"],
    ["Last", "End", () => last, "The last step"],
  ].filter(Boolean);
  const buttons = moves.map(([label, key, target, hint]) =>
    withAttributes(button(label, () => show(target())), {
      "aria-label": label.match(/\w+/)[0],
      "aria-keyshortcuts": key,
      title: `${hint} (${key.replace("Arrow", "")})`,
    }),
  );
  const reduce = button("Evaluate", () => show(position, depth + 1));
  reduce.title = "Work out the expression, an operation at a time (E)";
  const slider = Object.assign(make("input", ""), { type: "range", min: 0, max: last });
  slider.setAttribute("aria-label", "Step");
  slider.addEventListener("input", () => show(Number(slider.value)));
  const counter = span("counter");
  const caption = div("caption");
  const following = div("following");
  const spoken = withAttributes(div("spoken"), { "aria-live": "polite" });
  const code = group(div("pane code", ...listings.map(({ element }) => element)), "Code");
  const state = group(div("pane state"), "State");
  const printed = div("printed");
  const output = group(div("pane output", div("heading", "Output"), printed), "Output");
  state.tabIndex = output.tabIndex = 0; // so that keys can scroll them
  const ending = div("ending");
  const working = group(div("pane working"), "Evaluation");
  const controls = div("controls", ...buttons, ...(run.expressions.length ? [reduce] : []));
  controls.append(div("progress", slider, counter));
  const side = div("side", div("source", code), working, ...(hasOutput ? [output] : []));
  const panes = div("panes", side, state);
  const status = div("status", caption, following, ending);
  const player = group(div("loops-steps", controls, status, panes, spoken), "Stepper");
  const sides = group(div("sides"), "Sides");
  const mostSides = Math.min(Math.max(...run.steps.map((step) => step[9].length)), 4);
  sides.style.setProperty("--sides", mostSides);
  if (mostSides) status.after(sides);
  player.tabIndex = 0;
  player.dataset.lmSuppressShortcuts = "true"; // or JupyterLab takes the arrow keys
  player.addEventListener("keydown", (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const move = moves.find(([, key]) => key.toLowerCase() === event.key.toLowerCase());
    const sideways = event.shiftKey && { ArrowLeft: -60, ArrowRight: 60 }[event.key];
    if (sideways) state.scrollLeft += sideways;
    else if (move) show(move[2]());
    else if (event.key.toLowerCase() === "e") show(position, depth + 1);
    else return;
    event.preventDefault();
  });

  player.addEventListener("loops-line", ({ detail }) => {
    const line = listings[0].rows.get(detail.line);
    if (stops.includes(line)) show(onLine(line));
  });

  // Sizes hold for the whole run, so that nothing moves from one step to the next.
  const lengths = run.listings.flatMap(([, lines]) => lines.map((line) => line[1].join("").length));
  const digits = Math.max(...run.listings.map(([, lines]) => `${lines.at(-1)[0]}`.length));
  const linesIn = (box) => 1.5 + run.boxes[box][1].length + Boolean(run.boxes[box][3]);
  const stackOf = (step) => step[1].reduce((sum, box) => sum + linesIn(box), 0);
  const stackLines = Math.min(Math.max(...run.steps.map(stackOf)), STACK_LINES);
  const across = paint?.across ?? Math.max(run.scopeWidth * 0.8, 12);
  const down = Math.max(paint?.down ?? 0, 1.6 * stackLines + 4.8);
  player.style.setProperty("--digits", digits);

  const hasCode = () => code.offsetParent !== null; // the page may hide it, with `--loops-code`

  // Puts the code beside the state if both fit, and above it if not. Then scales the picture.
  const arrange = () => {
    const width = player.clientWidth;
    if (!width) return;
    const set = (name, pixels) => player.style.setProperty(name, `${pixels}px`);
    const codeWidth = (columns) => (columns + digits + 4) * CODE_COLUMN + 30;
    const stateWidth = (scale) => across * scale + 12;
    const longest = Math.min(Math.max(...lengths), MOST_COLUMNS);
    const least = codeWidth(Math.min(longest, LEAST_COLUMNS));
    const hasRoom = width >= least + stateWidth(paint ? SMALL_SCALE : FULL_SCALE);
    const isBeside = hasRoom && hasCode();
    const most = Math.max(codeWidth(longest), paint ? 0 : width * 0.55);
    const left = clamp(least, width - stateWidth(paint ? GOOD_SCALE : FULL_SCALE), most);
    player.classList.toggle("beside", isBeside);
    player.classList.toggle("narrow", width < 560);
    set("--code-width", left);

    const widest = clamp(LEAST_SCALE, (width - isBeside * left - 12) / across, FULL_SCALE);
    const codeHeight = listings.reduce((sum, { element }) => sum + element.offsetHeight, 4);
    const stateHeight = down * (paint ? widest : FULL_SCALE + 1) + 10;
    const extras = ((hasOutput ? 3.3 : 0) + (run.expressions.length ? 7.3 : 0)) * CODE_LINE;
    const bars = controls.offsetHeight + sides.offsetHeight + 2 * CODE_LINE + 10;
    const needed = isBeside
      ? Math.max(codeHeight + extras, stateHeight)
      : Math.min(codeHeight, 24 * CODE_LINE) + extras + stateHeight;
    set("--needed", bars + needed);
    const spare = panes.offsetHeight - stateHeight - (hasOutput ? output.offsetHeight : 0);
    set("--code-height", Math.min(Math.max(spare, 6 * CODE_LINE + 4), codeHeight));

    const scale = clamp(LEAST_SCALE, (state.offsetHeight - 10) / down, widest);
    set("--scale", scale);
    stackRoom = ((state.offsetHeight - 9) / scale - 4.8) / 1.6;
  };

  const drawBox = (index, isMarked) => {
    const [title, rows, , leftOut, hasLost] = run.boxes[index];
    const lines = [div(hasLost && isMarked ? "title changed" : "title", title)];
    for (const row of rows) {
      const [name, value, isNew, isReference, isResult] = run.rows[row];
      const held = span(name ? "held" : "", name && " = ", span(isReference ? "label" : "", value));
      lines.push(div(isNew && isMarked ? "row changed" : "row", name, held));
      if (isResult) lines.at(-1).classList.add("result");
    }
    if (leftOut) lines.push(div("note", `… ${leftOut} more`));
    if (paint) for (const line of lines) line.title = line.textContent; // as it may be cut
    return group(div("box", ...lines), title);
  };

  const reveal = (pane, element) => {
    if (!element) return;
    const [outer, inner] = [pane.getBoundingClientRect(), element.getBoundingClientRect()];
    if (inner.top < outer.top || Math.min(inner.bottom, inner.top + 30) > outer.bottom) {
      pane.scrollTop += inner.top - outer.top - outer.height / 2;
    }
    if (inner.left < outer.left || Math.min(inner.right, inner.left + 120) > outer.right) {
      pane.scrollLeft += inner.left - outer.left - outer.width / 2;
    }
  };

  // Marks the code at a place in the gutter and in the text. Gives its first piece.
  const markCode = (place, sign, lineClass, pieceClass) => {
    if (place === null) return;
    const [source, , start, end] = run.places[place];
    const pieces = listings[source].pieces.slice(start, end);
    pieces.forEach((piece) => piece.classList.add(pieceClass));
    const line = lineAt(place);
    line?.row.classList.add(lineClass);
    if (line) line.gutter.dataset.signs += sign;
    return pieces[0];
  };

  const showCode = ([place, , , , , , nextPlace, , , waiting]) => {
    for (const { gutter } of stops) gutter.dataset.signs = "";
    for (const old of code.querySelectorAll(".current, .here, .upcoming, .next")) {
      old.classList.remove("current", "here", "upcoming", "next");
    }
    const sign = player.classList.contains("failed") ? FAILED : JUST_RAN;
    const current = markCode(place, sign, "here", "current");
    reveal(code, markCode(nextPlace, RUNS_NEXT, "next", "upcoming"));
    reveal(code, current);
    const waits = waiting.map((at) => run.places[at]);
    sides.replaceChildren(...waits.map((wait) => div("", wait[4])));
    for (const [source, , start, end] of waits) {
      listings[source].pieces.slice(start, end).forEach((piece) => piece.classList.add("upcoming"));
    }
    code.scrollTop = Math.round(code.scrollTop / CODE_LINE) * CODE_LINE;

    const [source, line, , , words] = run.places[place] ?? [0];
    caption.textContent = line ? `Line ${line}: ${words}` : "Before the first step";
    caption.dataset.sign = line ? `${sign} ` : "";
    const [nextSource, nextLine, , , remark] = run.places[nextPlace] ?? [source];
    const elsewhere = nextSource === source ? "" : ` of ${listings[nextSource].name}`;
    following.textContent = nextLine ? `Next: line ${nextLine}${elsewhere}${remark}` : "";
    following.dataset.sign = `${RUNS_NEXT} `;
    const [ran, next] = [place, nextPlace].map((at) => run.places[at]?.slice(5) ?? null);
    const detail = { source: listings[source].name, line: line ?? null, ran, next };
    Object.assign(detail, { failed: sign === FAILED, sources: listings.length });
    detail.waiting = waits.map((wait) => wait.slice(5));
    player.dispatchEvent(new CustomEvent("loops-step", { bubbles: true, detail }));
  };

  // What a screen reader says after a move.
  const summary = () => {
    if (depth) return working.lastChild.textContent;
    const changes = [...state.querySelectorAll(".changed:not(.result)")].map((line) => {
      const title = line.parentElement.firstChild;
      return `${line === title ? "an element removed" : line.textContent} in ${title.textContent}`;
    });
    const text = run.steps[position][3];
    const parts = [counter, caption].map((part) => part.textContent);
    parts.push(changes.length && `Changed: ${changes.slice(0, 8).join(", ")}`);
    parts.push(text && `Printed: ${text}`, following.textContent, ending.textContent);
    return parts.filter(Boolean).join(". ");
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
    const fits = (first) =>
      lines([stack[0], ...stack.slice(first)]) + (first > calls[0] ? 1.5 : 0) <= stackRoom;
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
    // A box whose text is cut widens when it is tapped, or reached by Tab.
    for (const line of state.querySelectorAll(".picture .box > *")) {
      if (line.scrollWidth > line.clientWidth) line.parentElement.tabIndex = 0;
    }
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
    if (state !== document.activeElement && state.contains(document.activeElement)) state.focus();
    const step = run.steps[position];
    const lines = linesOf(step[5]);
    depth = open > lines.length ? 0 : open;
    const isDone = depth === 0 || depth === lines.length;
    slider.value = position;
    counter.textContent = `Step ${position} of ${last}`;
    slider.setAttribute("aria-valuetext", counter.textContent);
    buttons.forEach((button, index) => {
      button.setAttribute("aria-disabled", moves[index][2]() === position);
    });
    ending.textContent = position === last ? run.ending : "";
    player.classList.toggle("failed", run.failed && position === last);
    reduce.setAttribute("aria-disabled", lines.length === 0);
    working.replaceChildren(...lines.slice(0, depth));
    if (depth) working.prepend(div("heading", "Evaluation"));
    working.scrollTop = working.scrollHeight;
    showCode(step);
    // Until the expression has its value, the variables are those that it reads.
    showState(isDone ? step : run.steps[position - 1], isDone);
    const earlier = run.steps.slice(0, position).map((step) => step[3]);
    printed.replaceChildren(earlier.join(""), span("changed", isDone ? step[3] : ""));
    output.scrollTop = output.scrollHeight;
    if (player.contains(document.activeElement)) spoken.textContent = summary();
  };

  script.parentElement.querySelector(".loops-trace").replaceWith(player);
  let drawnSize = ""; // a needless redraw would take the focus from a box
  const size = () => `${player.offsetWidth} ${player.offsetHeight} ${hasCode()}`;
  const redraw = () => {
    if (drawnSize === size()) return;
    arrange();
    show(position, depth);
    drawnSize = size();
  };
  show(0);
  redraw();
  // Waits for the next frame, as `arrange` may itself change the size.
  const observer = new ResizeObserver(() => requestAnimationFrame(redraw));
  for (const element of [player, code]) observer.observe(element);
};
