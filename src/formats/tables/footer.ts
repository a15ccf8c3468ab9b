// Recognises totals and notes, which are no data when nothing but more of them follows.

import { describe } from "../../runtime/errors.js";
import { isMissing } from "../../tables/cells/missing.js";
import { parseTyped } from "../../tables/cells/numbers.js";
import { tidy } from "../../tables/cells/text.js";
import type { Cursor } from "../grids/cursor.js";
import { isNumeric } from "./kinds.js";
import type { Layout } from "./layout.js";
import { hasNumber, sampleRow } from "./sample.js";
import { addCell, type ColumnStatistics, emptyStatistics } from "./statistics.js";

const SUMMARY =
  /^((grand |sub-?)?totals?|sum|summe|gesamt(summe)?|totale|totaal|average|mean|итого|合计|合計)( ?\(.*\))?:?$/i;
/** How a note begins. */
const NOTE =
  /^([*†‡©]|(data )?(sources?|notes?|quelle|fuente|fonte|comments?|remarks?|legend) ?:|(generated|exported|updated|prepared|checked|compiled|downloaded) (on|by|from|at)\b)/i;
/** A total may have been rounded for display. */
const TOLERANCE = 0.005;

export interface FooterCandidate {
  /** Its place and first words. */
  name: string;
  /** False for a row that is merely named like a total. */
  isFooter: boolean;
}

/** The first cell that is not empty, unless it is a number. */
function leadingText(cursor: Cursor): { text: string; column: number } | undefined {
  for (let column = 0; column < cursor.width && Number.isNaN(cursor.number(column)); column++) {
    const text = tidy(cursor.text(column));
    if (text !== "") return { text, column };
  }
  return undefined;
}

function hasPlainNumber(cursor: Cursor): boolean {
  for (let column = 0; column < cursor.width; column++) if (!Number.isNaN(cursor.number(column))) return true;
  return false;
}

/** Whether a row has the sum or the mean of a column above, or no numbers to tell by. */
function holdsTotals(cursor: Cursor, statistics: ColumnStatistics[]): boolean {
  const matches = statistics.flatMap(({ sum, numbers }, column) => {
    const cell = emptyStatistics();
    addCell(cell, cursor, column);
    const isNear = (total: number): boolean => Math.abs(cell.sum - total) <= TOLERANCE * Math.abs(total);
    return cell.numbers > 0 ? [isNear(sum) || isNear(sum / numbers)] : [];
  });
  return matches.length === 0 || matches.includes(true);
}

/**
 * Words alone, which have another width than the table, or begin as notes do, or are one cell and are `misplaced`:
 * apart from the table, or under its numbers.
 */
function isNote(cursor: Cursor, { width }: Layout, lead: string, misplaced: boolean): boolean {
  const isPlainly = cursor.width !== width || NOTE.test(lead);
  if (!(isPlainly || misplaced) || isMissing(lead) || parseTyped(lead)) return false;
  const row = sampleRow(cursor);
  return !hasNumber(row) && (isPlainly || row.cells.filter(Boolean).length === 1);
}

/** `statistics` are those of the data above. */
export function findFooterCandidate(
  cursor: Cursor,
  layout: Layout,
  statistics: ColumnStatistics[],
  apart: boolean,
): FooterCandidate | undefined {
  const lead = leadingText(cursor);
  if (!lead) return undefined;
  const isSummary = SUMMARY.test(lead.text);
  if (!isSummary) {
    if (layout.filled < 2 || layout.width === Infinity || hasPlainNumber(cursor)) return undefined;
    // One word under numbers, such as "pending", is more likely a faulty value.
    const isUnderNumbers =
      /\p{L} \p{L}/u.test(lead.text) && lead.column < statistics.length && isNumeric(statistics[lead.column]);
    if (!isNote(cursor, layout, lead.text, apart || isUnderNumbers)) return undefined;
  }
  return {
    name: `${cursor.place()} (${describe(lead.text)})`,
    isFooter: !isSummary || holdsTotals(cursor, statistics),
  };
}
