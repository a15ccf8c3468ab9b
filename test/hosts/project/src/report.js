import "./spies.js";
import * as core from "partita";

/**
 * Runs the workload in a page or a worker, whose address says how many threads to expect. The first chunk is
 * the whole core, and the other entry points are loaded when they are needed, as a page would.
 */
export const report = () =>
  Promise.all([import("partita/formats"), import("partita/plot"), import("partita/scores"), import("./workload.js")])
    .then(([formats, plot, scores, { runWorkload }]) =>
      runWorkload({ core, formats, plot, scores }, Number(new URLSearchParams(location.search).get("threads"))),
    )
    .catch((error) => ({ error: { name: error.name, code: error.code, message: error.message } }));
