// How sure it is that the density falls between two centres and rises again.
//
// A profile is two clusters' counts, laid border to border:   | behind … centre … border | border … centre … behind |

/**
 * Bins in the distance between the centres. It is odd, so that a centre lies in the middle of a bin. The windows below
 * only sample the places and widths that a valley may have; `LEAST_DEPTH` is calibrated for the best of so many.
 */
export const BINS = 25;
const CENTRE = (BINS - 1) / 2;
/**
 * The windows in which a peak is sought: the first bin from the border, the end, and the narrowest valley to set it
 * against. Chance fills a narrow window easily, and a very narrow valley may be the space between rounded values.
 */
const PEAKS = [
  [CENTRE, CENTRE + 1, 18],
  [CENTRE - 1, CENTRE + 2, 14],
  [CENTRE - 3, CENTRE + 4, 6],
  [CENTRE - 5, CENTRE + 6, 6],
  [CENTRE - 5, CENTRE + 1, 6],
];
/** How far a valley may reach from the border into either cluster. A negative reach begins beyond the border. */
const REACHES = [-3, 0, 3, 5, 7, 9, 11];

/** The root of a count has a nearly constant variance of 1/4, after Anscombe. */
const level = (count: number, width: number): number => Math.sqrt((count + 3 / 8) / width);

/** The counts up to each bin. */
function cumulate(counts: Float64Array, scale: number): number[] {
  const totals = [0];
  for (const count of counts) totals.push(totals[totals.length - 1] + count * scale);
  return totals;
}

/** How many standard errors the highest peak beyond `reach` stands above a valley. */
function rise(totals: number[], reach: number, valley: number, valleyWidth: number): number {
  let highest = -Infinity;
  for (const [first, end, leastValley] of PEAKS) {
    if (first < reach || valleyWidth < leastValley) continue;
    const height = level(totals[end] - totals[first], end - first) - valley;
    highest = Math.max(highest, (2 * height) / Math.sqrt(1 / (end - first) + 1 / valleyWidth));
  }
  return highest;
}

/** The depth of the clearest valley below its lower peak, in standard errors. `scale` turns weights into counts. */
export function dipOf(first: Float64Array, second: Float64Array, scale: number): number {
  const left = cumulate(first, scale);
  const right = cumulate(second, scale);
  const within = (own: number[], other: number[], reach: number): number => (reach < 0 ? -other[-reach] : own[reach]);
  let deepest = -Infinity;
  for (const leftReach of REACHES) {
    for (const rightReach of REACHES) {
      const width = leftReach + rightReach;
      if (width <= 0) continue;
      const valley = level(within(left, right, leftReach) + within(right, left, rightReach), width);
      deepest = Math.max(
        deepest,
        Math.min(rise(left, leftReach, valley, width), rise(right, rightReach, valley, width)),
      );
    }
  }
  return deepest;
}
