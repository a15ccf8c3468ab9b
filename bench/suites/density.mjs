import { dbscan, hdbscan } from "partita";
import { adjustedRandIndex } from "partita/scores";
import { runJavaScript, runR } from "../peers/density.mjs";
import { chosen } from "../support/cases.mjs";
import { blobs, embeddings } from "../support/generate.mjs";
import { runPython } from "../support/python.mjs";
import { ABSENT, atLeast, printHeading, printTable, ratio, score, time } from "../support/report.mjs";
import { measure, measureInTurn } from "../support/timing.mjs";

const MIN_SAMPLES = 5;
const TARGETS = { r: 5, javascript: 50 };
const R_LIMIT_MILLISECONDS = 12_000;
/** A JavaScript peer is stopped once it has taken this many times our time, or after the least time if that is more. */
const JAVASCRIPT_LIMIT = 55;
const LEAST_LIMIT_MILLISECONDS = 4000;

/** Each epsilon gives several clusters and some noise. */
const CASES = [
  { name: "plane", epsilon: 0.1, load: () => blobs(20_000, 2, 20) },
  { name: "embeddings", epsilon: 0.87, load: () => embeddings(6000, 512, 30) },
];

const METHODS = {
  dbscan: (points, epsilon, threads) => dbscan(points, { epsilon, minSamples: MIN_SAMPLES, threads }),
  hdbscan: (points, _, threads) => hdbscan(points, { minClusterSize: MIN_SAMPLES, threads }),
};

function peerCells(run, milliseconds, target) {
  if (!run) return [ABSENT, ABSENT];
  const over = run.labels ? "" : "over ";
  return [over + time(run.milliseconds), over + atLeast(run.milliseconds / milliseconds, target)];
}

const withNoiseAsGroup = (labels) => Array.from(labels, (label) => label + 1);

async function compareWithFastHdbscan(settings) {
  await printTable(["`hdbscan` on", "Threads", "Partita", "fast_hdbscan", "Ratio", "Agreement"], async (addRow) => {
    for (const points of [blobs(200_000, 2, 20), blobs(20_000, 8, 20)]) {
      for (const threads of [1, 2]) {
        const { milliseconds, result } = await measure(() => METHODS.hdbscan(points, 0, threads));
        const peer = runPython(settings, "fast_hdbscan_defaults.py", { min_samples: MIN_SAMPLES, threads }, { points });
        const agreement = peer && adjustedRandIndex(withNoiseAsGroup(peer.labels), withNoiseAsGroup(result.labels));
        const times = [time(milliseconds), time(peer?.milliseconds), ratio(peer?.milliseconds / milliseconds)];
        addRow(points.shape.join(" × "), threads, ...times, score(agreement));
      }
    }
  });
}

export default async function (settings) {
  printHeading(
    "Density methods",
    `\`dbscan\` and \`hdbscan\` with \`minSamples\` ${MIN_SAMPLES}, beside R's dbscan package and, in JavaScript, ` +
      "density-clustering and hdbscan-ts. The peers have one thread, and the ratios are to Partita on two. A slow peer " +
      'is timed once, and "over" marks one that was stopped unfinished. Agreement is the adjusted Rand index with R.',
  );
  const columns = [
    "Case",
    "Clusters",
    "Noise",
    "1 thread",
    "2 threads",
    "R",
    "Ratio",
    "Agreement",
    "JavaScript",
    "Ratio",
  ];
  await printTable(columns, async (addRow) => {
    for (const { name, epsilon, load } of chosen(settings, CASES)) {
      const points = load();
      for (const [method, call] of Object.entries(METHODS)) {
        const [alone, { milliseconds, result }] = await measureInTurn(
          [1, 2].map((threads) => () => call(points, epsilon, threads)),
        );
        const task = { method, epsilon, minSamples: MIN_SAMPLES };
        const limit = Math.max(JAVASCRIPT_LIMIT * milliseconds, LEAST_LIMIT_MILLISECONDS);
        const r = settings.peers && runR(points, task, R_LIMIT_MILLISECONDS);
        const javascript = settings.peers && runJavaScript(points, task, limit);
        addRow(
          ...[
            `${method}, ${name} (${points.shape.join(" × ")})`,
            result.k,
            result.labels.filter((label) => label < 0).length,
          ],
          ...[time(alone.milliseconds), time(milliseconds)],
          ...peerCells(r, milliseconds, TARGETS.r),
          r?.labels ? adjustedRandIndex(withNoiseAsGroup(r.labels), withNoiseAsGroup(result.labels)).toFixed(3) : "",
          ...peerCells(javascript, milliseconds, TARGETS.javascript),
        );
      }
    }
  });
  await compareWithFastHdbscan(settings);
}
