// Fits every constant of `src/discover/calibrated.ts`, in about half an hour on two cores:
//
//   npm run build && node bench/calibration/main.mjs --data DATA --more MORE && npm run format
//
// Its output is the same on every run. It ends with the scores of each real set when that set is left out of the fit.
// With `--cache FILE` it keeps what it observed, and a later run only fits the score and the test for one cloud again.
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { deserialize, serialize } from "node:v8";
import { Worker } from "node:worker_threads";
import { fitBorders } from "./borders.mjs";
import { fitCloud } from "./cloud.mjs";
import { internals } from "./problems.mjs";
import { listEntries } from "./sets.mjs";
import { printLeftOut } from "./validate.mjs";
import { fitWeights } from "./weights.mjs";

/** The weights are checked where they are used, since their type's module depends on this one. */
const TYPES = {
  GAP_NETWORK: ": Network",
  OVERLAP_NETWORK: ": Network",
  CLOUD_NETWORK: ": Network",
  CLOUD_ODDS: ": { groups: { rows: number; dimensions: number; odds: number }[]; clear: number }",
  WEIGHTS: "",
};

/** The constants that are not given stay as they were. */
function write(fitted) {
  const constants = { ...internals, ...fitted };
  const lines = Object.entries(TYPES).map(
    ([name, type]) => `export const ${name}${type} = ${JSON.stringify(constants[name])};\n`,
  );
  writeFileSync(
    new URL("../../src/discover/calibrated.ts", import.meta.url),
    `// Written by bench/calibration/main.mjs.
// biome-ignore-all lint/suspicious/noApproximativeNumericConstant: fitted weights
import type { Network } from "./network.js";

${lines.join("\n")}`,
  );
}

async function observeAll(folders) {
  const stride = availableParallelism();
  const shares = await Promise.all(
    Array.from({ length: stride }, (_, first) =>
      once(new Worker(new URL("./worker.mjs", import.meta.url), { workerData: { folders, first, stride } }), "message"),
    ),
  );
  return shares[0][0].map((_, index) => shares[index % stride][0][index]).filter(Boolean);
}

const path = { type: "string" };
const { cache, ...folders } = parseArgs({ options: { data: path, more: path, cache: path } }).values;
console.log(`${listEntries(folders).length} entries`);
const isCached = cache !== undefined && existsSync(cache);
const borders = isCached ? {} : fitBorders();
write(borders);
const entries = isCached ? deserialize(readFileSync(cache)) : await observeAll(folders);
if (cache && !isCached) writeFileSync(cache, serialize(entries));
write({
  ...borders,
  ...fitCloud(entries),
  WEIGHTS: { ...fitWeights(entries, "shapes"), ...fitWeights(entries, "measurements") },
});
printLeftOut(entries);
