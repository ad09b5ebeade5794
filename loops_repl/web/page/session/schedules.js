// Makes each row of a table of outcomes open its schedule in the stepper.

import { make } from "../dom.js";

/**
 * @param {HTMLElement} entry A view in the transcript. Any but a table of outcomes is left alone.
 * @param {(schedule: string, code: string) => void} step `code` is what `%outcomes` was given.
 */
export function offerSchedules(entry, step) {
  const code = entry.querySelector("[data-code]")?.getAttribute("data-code") ?? "";
  for (const cell of entry.querySelectorAll(".loops-outcomes td.schedule")) {
    const schedule = cell.textContent ?? "";
    const button = make("button", "", "Watch");
    button.ariaLabel = `Watch the schedule ${schedule}`;
    cell.parentElement?.prepend(make("td", "", button));
    // A click that ends a selection is for copying the schedule.
    cell.parentElement?.addEventListener("click", ({ target }) => {
      const isAsked = target === button || getSelection()?.isCollapsed;
      if (isAsked && !button.disabled) step(schedule, code);
    });
  }
  entry.querySelector(".loops-outcomes thead tr")?.prepend(make("td", ""));
}
