// Fits the network that tells groups from one cloud, and the odds at which `discover` divides and may say "clear".
import { internals } from "./problems.mjs";
import { trainNetwork } from "./train.mjs";

const { logOdds } = internals;

/** What one cloud of each source counts for. To divide a skewed or heavy-tailed one into "weak" segments does no harm. */
const CLOUDS = {
  plain: 0.4,
  "narrow and plain": 0.15,
  "discrete and plain": 0.6,
  "large and plain": 2,
  "idle answers": 0.4,
  curve: 0.5,
  varied: 0.05,
  "log-normal": 0.02,
};
/** What a set with groups counts for, in each role. */
const GROUPS = { table: 2, battery: 2, variant: 0.5, generated: 0.5, draws: 0.2, segments: 0.4 };
/** Fewer rows can hardly prove anything, and whoever clusters a dozen numbers wants their plain gaps. */
const PROVING_ROWS = 30;
/** The share of plain clouds that may be divided, from each number of rows on. From 30 it is well under the promised 5%. */
const FALSE_ALARMS = [
  [0, 0.2],
  [PROVING_ROWS, 0.025],
  [2 * PROVING_ROWS, 0.02],
];
/** Each number of dimensions from these on has odds of its own, since most false alarms come in one or two. */
const DIMENSIONS = [1, 2, 3];

/** Too few large clouds are drawn to show how high their odds can come, and large groups have evidence to spare. */
const LARGE = { rows: 1000, odds: 0 };

const isCloud = ({ role }) => role === "cloud";

/** Groups count for as much as the best candidate would gain. */
function weightOf(entry, { traits: { count }, truths }) {
  if (isCloud(entry)) return CLOUDS[entry.source] * Math.min(1, (count / PROVING_ROWS) ** 2);
  if (entry.pairs.length > 0) return GROUPS[entry.role];
  return GROUPS[entry.role] * Math.max(0, ...truths.flatMap(({ scores }) => scores));
}

export function fitCloud(entries) {
  const examples = entries.flatMap((entry) =>
    entry.sets.map((set) => ({ features: set.features, isDistinct: !isCloud(entry), weight: weightOf(entry, set) })),
  );
  const network = trainNetwork(examples, 8, 20_000);
  const plain = entries.filter(({ source }) => source.endsWith("plain")).flatMap(({ sets }) => sets);
  function oddsAbove(share, [least, end = Infinity], [narrowest, tooWide = Infinity]) {
    const alike = plain.filter(
      ({ traits: { count }, dimensions }) =>
        count >= least && count < end && dimensions >= narrowest && dimensions < tooWide,
    );
    const odds = Float64Array.from(alike, ({ features }) => logOdds(network, features)).sort();
    return Math.ceil(10 * odds[Math.floor((1 - share) * (odds.length - 1))]) / 10;
  }
  const groups = FALSE_ALARMS.flatMap(([rows, share], index) =>
    DIMENSIONS.map((dimensions, place) => ({
      rows,
      dimensions,
      odds: oddsAbove(share, [rows, FALSE_ALARMS[index + 1]?.[0]], DIMENSIONS.slice(place)),
    })),
  );
  const large = groups
    .slice(-DIMENSIONS.length)
    .map((usual) => ({ ...usual, rows: LARGE.rows, odds: Math.max(usual.odds, LARGE.odds) }));
  return {
    CLOUD_NETWORK: network,
    CLOUD_ODDS: { groups: [...groups, ...large], clear: oddsAbove(0, [PROVING_ROWS], [1]) },
  };
}
