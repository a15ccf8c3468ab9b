// What the curve of inertia against k says. Its slopes are taken between logarithms, so they have no units.
import type { Candidate } from "../../core/types.js";
import { logarithm } from "../../math/logarithm.js";
import { type Grouping, LEAST_DEPTH } from "./valleys.js";

/** An exact fit counts as this share of the whole error, to keep a slope finite. */
const LEAST_ERROR = 1e-24;
/** Calibrated. Data with no groups has elbows too, but seldom sharper than this. */
const CHANCE_SHARPNESS = 1.5;
/** Calibrated. How far the depth that a valley needs falls with the logarithm of an elbow's sharpness. */
const DEPTH_FOR_SHARPNESS = 1.5;
/** Calibrated. With fewer rows for each cluster, chance makes sharp elbows. */
const LEAST_ROWS_EACH = 7;
/** Calibrated. The sharpness that needs no valleys among very many clusters, and what is added for few. */
const DECISIVE_SHARPNESS = 2.2;
const DECISIVE_FOR_FEW = 8;
/** An elbow this sharp needs no valleys. Chance comes nearer to it the fewer the clusters are. */
const decisiveSharpness = (k: number): number => DECISIVE_SHARPNESS + DECISIVE_FOR_FEW / k;

/** How steeply the error falls on the way to each row, and 0 on the way to the first and from the last. */
function slopesOf(rows: Candidate[]): number[] {
  const levels = rows.map(({ inertia }) => logarithm(Math.max(inertia / rows[0].inertia || 0, LEAST_ERROR)));
  return [...rows.map(({ k }, at) => at && (levels[at - 1] - levels[at]) / logarithm(k / rows[at - 1].k)), 0];
}

/** Scores each k by how much less steeply the error falls after it than before. */
export function withElbows<Row extends Candidate>(rows: Row[]): Row[] {
  const slopes = slopesOf(rows);
  return rows.map((row, at) => {
    const isEnd = at === 0 || (at === rows.length - 1 && row.inertia > 0);
    return { ...row, score: isEnd ? 0 : slopes[at] - slopes[at + 1] };
  });
}

/** How many times more steeply the error falls before each k than after it, or 0 where that means little. */
function sharpnessOf(rows: Candidate[], count: number): number[] {
  const slopes = slopesOf(rows);
  return rows.map(({ k }, at) => {
    const after = Math.max(slopes[at + 1], slopes[at + 2] ?? 0);
    return k > 2 && k * LEAST_ROWS_EACH <= count && after > 0 ? slopes[at] / after : 0;
  });
}

/** The k at the sharpest elbow among `count` points, or 1 if there is none to speak of. */
export function sharpestElbow(rows: Candidate[], count: number): number {
  const sharpness = sharpnessOf(rows, count);
  return rows[sharpness.indexOf(Math.max(...sharpness, CHANCE_SHARPNESS))]?.k ?? 1;
}

/** Groups that touch have shallow valleys. A sharp elbow vouches for them, so at one, less depth will do. */
export function withTouchingGroups<Row extends Candidate & Partial<Grouping>>(rows: Row[], count: number): Row[] {
  const sharpness = sharpnessOf(rows, count);
  const sharpest = Math.max(...sharpness);
  return rows.map((row, at) => {
    const { k, shallowest = -Infinity } = row;
    const isSharp = sharpness[at] > CHANCE_SHARPNESS && rows[at - 1].k === k - 1;
    const relief = DEPTH_FOR_SHARPNESS * logarithm(sharpness[at] / CHANCE_SHARPNESS);
    const isDecisive = sharpness[at] === sharpest && sharpest > decisiveSharpness(k);
    return isSharp && (isDecisive || shallowest + relief >= LEAST_DEPTH) ? { ...row, score: k } : row;
  });
}
