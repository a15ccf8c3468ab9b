// Finds rows by any cell, whatever its letter case and accents.

import type { Cells } from "../payload.js";

export interface Match {
  point: number;
  /** The cell that matched. */
  column: Cells;
}

const fold = (text: string): string => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** Makes a function that gives the matches of a text: whole cells before parts of cells, and naming columns first. */
export function rowFinder(columns: Cells[], rows: number[]): (query: string) => Match[] {
  const ranked = columns.toSorted((first, second) => first.rank - second.rank);
  let texts: string[][] | undefined;
  let order: number[] | undefined;
  return (query) => {
    const wanted = fold(query.trim());
    if (!wanted) return [];
    texts ??= ranked.map(({ values }) =>
      values.map((value) => (typeof value === "string" ? fold(value) : `${value ?? ""}`)),
    );
    order ??= [...rows.keys()].sort((first, second) => rows[first] - rows[second]);
    // A number may be typed as the page shows it, or as 1.50.
    // One that begins with 0 is a code.
    const number = /^0\d/.test(wanted) ? wanted : `${Number(wanted.replace("−", "-").replace(/,(?=\d{3}\b)/g, ""))}`;
    const tests = [
      (text: string): boolean => text === wanted || text === number,
      (text: string): boolean => text.includes(wanted),
    ];
    const found = new Map<number, Match>();
    for (const matches of tests) {
      for (const [place, column] of ranked.entries()) {
        for (const point of order)
          if (matches(texts[place][point]) && !found.has(point)) found.set(point, { point, column });
      }
    }
    return [...found.values()];
  };
}
