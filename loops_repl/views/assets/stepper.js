// The notebook's stepper: one function, called with its own script element and the run that
// stepper.py describes. Users' text only ever goes into text nodes.
(script, run) => {
  const make = (tag, className, ...children) => {
    const element = document.createElement(tag);
    element.className = className;
    element.append(...children);
    return element;
  };
  const div = (className, ...children) => make("div", className, ...children);
  const last = run.steps.length - 1;
  let position = 0;

  const listings = run.listings.map(([name, lines]) => {
    const pieces = [];
    const rows = new Map();
    const element = div("", div("heading", name));
    for (const [number, texts, classes] of lines) {
      const spans = texts.map((text, index) => make("span", classes[index], text));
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
  ].map(([label, target]) => {
    const button = make("button", "", label);
    button.type = "button";
    button.addEventListener("click", () => show(target()));
    return button;
  });
  const slider = Object.assign(make("input", ""), { type: "range", min: 1, max: last + 1 });
  slider.setAttribute("aria-label", "Step");
  slider.addEventListener("input", () => show(slider.value - 1));
  const counter = make("span", "counter");
  const caption = div("caption");
  caption.setAttribute("aria-live", "polite");
  const code = div("pane code");
  const state = div("pane state");
  const printed = div("printed");
  const output = div("pane output", div("heading", "Output"), printed);
  const ending = div("ending");
  const player = div(
    "loops-player",
    div("controls", ...buttons, slider, counter),
    caption,
    div("panes", code, state, ...(run.steps.some((step) => step[3]) ? [output] : [])),
    ending,
  );
  player.tabIndex = 0;
  player.dataset.lmSuppressShortcuts = "true"; // or JupyterLab takes the arrow keys
  player.addEventListener("keydown", (event) => {
    const targets = { ArrowLeft: position - 1, ArrowRight: position + 1, Home: 0, End: last };
    if (event.key in targets && !(event.altKey || event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      show(targets[event.key]);
    }
  });

  const drawBox = (index, isInner) => {
    const [title, rows, isCall, leftOut] = run.boxes[index];
    return div(
      isInner && !isCall ? "box inner" : "box",
      div("title", title),
      ...rows.map(([name, value, isNew]) => div(isNew ? "row changed" : "row", `${name} = ${value}`)),
      ...(leftOut ? [div("note", `… ${leftOut} more`)] : []),
    );
  };

  const reveal = (pane, element) => {
    const top = element?.offsetTop ?? pane.scrollTop;
    if (top < pane.scrollTop || top + 30 > pane.scrollTop + pane.clientHeight) {
      pane.scrollTop = top - pane.clientHeight / 2;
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
    reveal(code, listing.rows.get(line));
    caption.textContent = `Line ${line}: ${words}`;
  };

  const showState = (scopes, objects, hiddenCalls) => {
    const boxes = scopes.map((index, order) => drawBox(index, order > 0));
    if (hiddenCalls) boxes.splice(1, 0, div("note", `… ${hiddenCalls} more in progress`));
    const hasCalls = scopes.some((index) => run.boxes[index][2]);
    state.replaceChildren(div("heading", hasCalls ? "Call stack" : "Variables"), ...boxes);
    if (objects.length) {
      const drawn = objects.map((index) => drawBox(index, false));
      state.append(div("heading", "Objects"), div("objects", ...drawn));
    }
    reveal(state, state.querySelector(".changed") ?? boxes.at(-1));
  };

  const show = (target) => {
    position = Math.max(0, Math.min(target, last));
    const [place, scopes, objects, justPrinted, hiddenCalls] = run.steps[position];
    slider.value = position + 1;
    counter.textContent = `Step ${position + 1} of ${last + 1}`;
    buttons.forEach((button, index) => {
      button.setAttribute("aria-disabled", position === (index < 2 ? 0 : last));
    });
    ending.textContent = position === last ? run.ending : "";
    player.classList.toggle("failed", run.failed && position === last);
    showCode(run.places[place]);
    showState(scopes, objects, hiddenCalls);
    const earlier = run.steps.slice(0, position).map((step) => step[3]);
    printed.replaceChildren(earlier.join(""), make("span", "changed", justPrinted));
    output.scrollTop = output.scrollHeight;
  };

  script.parentElement.querySelector(".loops-trace").replaceWith(player);
  show(0);
}
