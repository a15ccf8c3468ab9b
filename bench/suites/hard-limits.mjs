import { kmeans } from "partita";
import { chosen } from "../support/cases.mjs";
import { createRandom, structureless } from "../support/generate.mjs";
import { atMost, percent, printHeading, printTable, time } from "../support/report.mjs";
import { measureInTurn, sum, timeOnce } from "../support/timing.mjs";

const ITERATIONS = 10;
const TIME_LIMIT = 100;
/** A cluster may weigh this many times its even share. */
const ROOM = 1.01;

function logNormal(count) {
  const { normal } = createRandom();
  return new Float64Array(count).map(() => Math.exp(normal()));
}

const skewed = (count) => ({ data: logNormal(2 * count), shape: [count, 2] });

function tied(count) {
  const points = structureless(count, 2);
  return { ...points, data: points.data.map((value, index) => (index & 2 ? value : 0)) };
}

const SIZE_CASES = [
  { name: "skewed/50", count: 20000, k: 50, load: skewed },
  { name: "skewed/400", count: 20000, k: 400, load: skewed },
  ...[10000, 20000, 40000].map((count) => ({ name: `tied/${count}`, count, k: 50, load: tied })),
];
const WEIGHT_CASES = [
  { name: "weights/3000", count: 3000, k: 12 },
  { name: "weights/10000", count: 10000, k: 50 },
];

const stopped = async (points, k, options) =>
  time((await timeOnce(() => kmeans(points, k, { ...options, timeLimit: TIME_LIMIT }))).milliseconds);

export default async function (settings) {
  printHeading(
    "Limits on awkward data",
    `\`kmeans\` in 2 dimensions, for ${ITERATIONS} iterations on one thread. Skewed values are log-normal, and tied ` +
      "data has half of its rows at the origin. Their groups are of equal size, as are those of the uniform points " +
      `beside them. Weights are log-normal, on uniform points, with a \`maxWeight\` of ${ROOM} even shares. The last ` +
      `column is one call with a \`timeLimit\` of ${TIME_LIMIT} ms.`,
  );
  const common = { threads: 1, maxIterations: ITERATIONS };
  await printTable(["Case", "Rows", "k", "Uniform", "Awkward", "Ratio", "Stopped"], async (addRow) => {
    for (const { name, count, k, load } of chosen(settings, SIZE_CASES)) {
      const options = { ...common, maxSize: count / k };
      const sets = [structureless(count, 2), load(count)];
      const runs = await measureInTurn(sets.map((points) => () => kmeans(points, k, options)));
      const [uniform, awkward] = runs.map(({ milliseconds }) => milliseconds);
      const verdict = atMost(awkward / uniform, 4);
      addRow(name, count, k, time(uniform), time(awkward), verdict, await stopped(sets[1], k, options));
    }
  });
  const columns = ["Case", "Rows", "k", "Equal sizes", "`maxWeight`", "Ratio", "Objective over unlimited", "Stopped"];
  await printTable(columns, async (addRow) => {
    for (const { name, count, k } of chosen(settings, WEIGHT_CASES)) {
      const points = structureless(count, 2);
      const weights = logNormal(count);
      const options = { ...common, weights, maxWeight: (ROOM * sum(weights)) / k };
      const [sized, weighed] = await measureInTurn([
        () => kmeans(points, k, { ...common, maxSize: count / k }),
        () => kmeans(points, k, options),
      ]);
      const free = await kmeans(points, k, { ...common, weights });
      const times = [time(sized.milliseconds), time(weighed.milliseconds)];
      const against = [
        atMost(weighed.milliseconds / sized.milliseconds, 5),
        percent(weighed.result.inertia / free.inertia - 1),
      ];
      addRow(name, count, k, ...times, ...against, await stopped(points, k, options));
    }
  });
}
