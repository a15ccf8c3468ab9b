// Fits the network that tells groups from one cloud, and the odds at which `discover` divides and may say "clear".
import { internals } from "./problems.mjs";
import { trainNetwork } from "./train.mjs";

const { logOdds } = internals;

/** What one cloud of each source counts for. To divide a skewed or heavy-tailed one into "weak" segments does no harm. */
const CLOUDS = { plain: 0.4, "large and plain": 2, "idle answers": 0.4, curve: 0.5, varied: 0.05, "log-normal": 0.02 };
/** What a set with groups counts for, in each role. */
const GROUPS = { table: 2, battery: 2, variant: 0.5, generated: 0.5, draws: 0.3 };
/** Fewer rows can hardly prove anything, and whoever clusters a dozen numbers wants their plain gaps. */
const PROVING_ROWS = 30;
/** The share of plain clouds that may be divided: well under the 5% that is promised, since the rate varies with the size. */
const FALSE_ALARMS = 0.015;

const isCloud = ({ role }) => role === "cloud";

/** Groups count for as much as the best candidate would gain. */
function weightOf(entry, { count, truths }) {
  if (isCloud(entry)) return CLOUDS[entry.source] * Math.min(1, (count / PROVING_ROWS) ** 2);
  if (entry.role === "draws") return GROUPS.draws;
  return GROUPS[entry.role] * Math.max(0, ...truths.flatMap(({ scores }) => scores));
}

export function fitCloud(entries) {
  const examples = entries.flatMap((entry) =>
    entry.sets.map((set) => ({ features: set.features, isDistinct: !isCloud(entry), weight: weightOf(entry, set) })),
  );
  const network = trainNetwork(examples, 8, 20_000);
  const oddsOf = (some) =>
    Float64Array.from(
      some.flatMap(({ sets }) => sets.filter(({ count }) => count >= PROVING_ROWS)),
      ({ features }) => logOdds(network, features),
    ).sort();
  const plain = oddsOf(entries.filter(({ source }) => source.endsWith("plain")));
  const round = (odds) => Math.ceil(10 * odds) / 10;
  return {
    CLOUD_NETWORK: network,
    CLOUD_ODDS: { groups: round(plain[Math.floor((1 - FALSE_ALARMS) * plain.length)]), clear: round(plain.at(-1)) },
  };
}
