// Which sheet of a workbook to read, whatever the workbook's format.

import { badOption } from "../../core/input/invalid.js";
import { describe } from "../../runtime/errors.js";
import type { Words } from "../../runtime/message.js";
import { option, say, setting } from "../../runtime/message.js";
import { parseTyped } from "../../tables/cells/numbers.js";
import { parseVectorText } from "../../tables/cells/vectors.js";
import type { Sheet } from "./sheet.js";

interface Named {
  name: string;
  hidden: boolean;
}

function findTab<Tab extends Named>(tabs: Tab[], wanted: string | number): Tab {
  const named = typeof wanted === "string" && tabs.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
  const tab = named || tabs[Number(wanted) - 1];
  if (tab) return tab;
  const names = tabs.map(({ name }) => describe(name)).join(", ");
  throw badOption(
    say`${option("sheet")} must be one of ${names}, or a number from 1 to ${tabs.length}; received ${describe(wanted)}`,
  );
}

/** Tells a sheet of data from one of notes: most of its rows, and at least two, hold a number. */
function holdsData({ rows }: Sheet): boolean {
  const sample = rows.slice(0, 1000);
  const numeric = sample.filter(({ cells }) =>
    cells.some((cell) =>
      typeof cell === "string" ? parseTyped(cell) || parseVectorText(cell) : typeof cell === "number",
    ),
  );
  return numeric.length >= Math.max(2, sample.length / 2);
}

/** Reads the sheet that is asked for, else the first visible one that holds data. */
export function chooseSheet<Tab extends Named>(
  tabs: Tab[],
  wanted: string | number | undefined,
  read: (tab: Tab) => Sheet,
): { tab: Tab; sheet: Sheet; warnings: Words[] } {
  const visible = tabs.filter(({ hidden }) => !hidden);
  let chosen: { tab: Tab; sheet: Sheet } | undefined;
  for (const tab of wanted !== undefined ? [findTab(tabs, wanted)] : visible.length > 0 ? visible : tabs) {
    const sheet = read(tab);
    if (!chosen?.sheet.width || holdsData(sheet)) chosen = { tab, sheet };
    if (holdsData(sheet)) break;
  }
  const { tab, sheet } = chosen as { tab: Tab; sheet: Sheet };
  const warnings: Words[] = [];
  if (wanted === undefined && visible.length > 1) {
    const others = visible.filter((other) => other !== tab).map(({ name }) => describe(name));
    warnings.push(
      say`the sheet ${describe(tab.name)} was read; ${setting("sheet")} can choose another: ${others.join(", ")}`,
    );
  }
  if (sheet.uncalculated) {
    const remedy = "Open the workbook in a spreadsheet program and save it again";
    warnings.push(`formulas such as ${describe(sheet.uncalculated)} were saved without their results. ${remedy}`);
  }
  return { tab, sheet, warnings };
}
