// The top of a tree of merges, as a small chart beside the points.

import { invalid } from "../core/input/invalid.js";
import { describe } from "../runtime/errors.js";
import { rangeOf } from "./axis.js";
import { type Chart, Frame, type Size } from "./frame.js";
import { markup } from "./markup.js";
import { colorOf } from "./palette.js";

export type Merges = readonly ArrayLike<number>[];

/** More branches would run together. */
const MOST_LEAVES = 30;

export function checkMerges(merges: unknown, rows: number): void {
  if (!Array.isArray(merges) || merges.length >= rows) {
    throw invalid(`merges must be an array of fewer than ${rows} merges; received ${describe(merges)}`);
  }
  const joined = new Set<number>();
  const isFree = (node: number, made: number): boolean =>
    Number.isInteger(node) && node >= 0 && node < rows + made && joined.size < joined.add(node).size;
  const bad = merges.findIndex(
    (merge, made) => !(isFree(merge?.[0], made) && isFree(merge[1], made) && Number.isFinite(merge[2])),
  );
  if (bad >= 0) throw invalid(`merges: row ${bad} must join two earlier clusters, each once, at a finite height`);
}

/** The last merges. A branch that lies within one cluster has its colour. */
export function dendrogramChart(size: Size, merges: Merges, labels: ArrayLike<number>): Chart {
  const rows = labels.length;
  const clusters = Array.from(labels);
  for (const merge of merges) clusters.push(clusters[merge[0]] === clusters[merge[1]] ? clusters[merge[0]] : -1);
  // The merges under a threshold may be many trees, each of which takes a further leaf.
  const shown = Math.min(merges.length, merges.length === rows - 1 ? MOST_LEAVES - 1 : MOST_LEAVES / 2);
  const firstShown = rows + merges.length - shown;
  const heightOf = (node: number): number => (node < firstShown ? 0 : merges[node - rows][2]);
  const places = new Map<number, number>();
  let leaves = 0;
  function place(node: number): number {
    const at = node < firstShown ? leaves++ : (place(merges[node - rows][0]) + place(merges[node - rows][1])) / 2;
    places.set(node, at);
    return at;
  }
  for (let node = clusters.length - 1; node >= firstShown; node--) if (!places.has(node)) place(node);

  const nodes = [...places.keys()].filter((node) => node >= firstShown);
  const frame = new Frame(size, {
    names: [`The last ${shown} merges`, "Height"],
    ranges: () => [
      [-1, leaves],
      [0, rangeOf([[0, ...nodes.map(heightOf)]])[1]],
    ],
    ticksAcross: () => [],
  });
  const branches = nodes.flatMap((node) =>
    [0, 1].map((side) => {
      const child = merges[node - rows][side];
      const [x, parentX] = [child, node].map((each) => frame.x(places.get(each) as number));
      const [y, parentY] = [child, node].map((each) => frame.y(heightOf(each)));
      return markup`<g stroke="${colorOf(clusters[child])}"><line x1="${x}" x2="${x}" y1="${y}" y2="${parentY}"/>
        <line x1="${x}" x2="${parentX}" y1="${parentY}" y2="${parentY}" stroke="${colorOf(clusters[node])}"/></g>`;
    }),
  );
  return {
    frame,
    description: `A dendrogram of the last ${shown} merges`,
    content: markup`${frame.draw()}<g stroke-width="1.5" stroke-linecap="square">${branches}</g>`,
  };
}
