// The list of a table's columns: which of them make the distance, and for `discover` what each is taken for.

import type { Column } from "../../../formats/index.js";
import { markup } from "../../../plot/markup.js";
import type { Treatment } from "../../../tables/types.js";
import { TREATMENTS } from "../../../tables/types.js";
import type { Choice } from "../settings.js";
import { byId, fill } from "./dom.js";

/** A menu for each of more columns than this, which are pixels or the like, would take long to lay out. */
const MOST_MENUS = 200;

const TREATMENT_NAMES: Partial<Record<Treatment, string>> = {
  linear: "plain scale",
  log: "log scale",
  set: "list of items",
};

const boxes = (): HTMLInputElement[] => [...byId("columns").querySelectorAll("input")];

/** For `cluster`, the columns that it would pick are ticked. For `discover` none is until {@link markUsed}. */
export function showColumns(columns: Column[], isPrepared: boolean): void {
  const choices = TREATMENTS.map(
    (treatment) => markup`<option value="${treatment}">${TREATMENT_NAMES[treatment] ?? treatment}</option>`,
  );
  const rows = columns.map(({ name, kind }, index) => {
    const isMeasured = kind === "number" || kind === "vector";
    const isUsable = isPrepared ? kind !== "empty" : isMeasured || kind === "id" || kind === "class";
    const state = isUsable ? isMeasured && !isPrepared && "checked" : "disabled";
    const note =
      isPrepared && isUsable && columns.length <= MOST_MENUS
        ? markup`<select name="treat" data-column="${index + 1}" aria-label="Column type of ${name}"><option value="">detect</option>${choices}</select>`
        : kind !== "number" && markup`<small>${kind}</small>`;
    return markup`<div><label class="check"><input type="checkbox" name="column" value="${index + 1}" ${state}>
      <span title="${name}">${name}</span></label>${note}</div>`;
  });
  fill(byId("columns"), rows);
}

/** Ticks the columns that preparation chose by itself, given their numbers. */
export function markUsed(used: number[]): void {
  const numbers = new Set(used);
  for (const box of boxes()) box.checked = box.defaultChecked = numbers.has(Number(box.value));
}

export function readColumns(): { ticked: number[]; areUsual: boolean; treat: Choice["treat"] } {
  const menus = [...byId("columns").querySelectorAll("select")].filter(({ value }) => value);
  return {
    ticked: boxes().flatMap(({ checked, value }) => (checked ? [Number(value)] : [])),
    areUsual: boxes().every(({ checked, defaultChecked }) => checked === defaultChecked),
    treat: menus.map(({ dataset, value }) => [Number(dataset.column), value as Treatment]),
  };
}
