import "./spies.js";
import * as core from "partita";
import * as scores from "partita/scores";
import { runWorkload } from "./workload.js";

/**
 * Runs the workload in a page or a worker, whose address says how many threads to expect. As a page would, it loads the
 * file readers and the plots only when it needs them.
 */
export const report = () =>
  Promise.all([import("partita/formats"), import("partita/plot")])
    .then(([formats, plot]) =>
      runWorkload({ core, formats, plot, scores }, Number(new URLSearchParams(location.search).get("threads"))),
    )
    .catch((error) => ({ error: { name: error.name, code: error.code, message: error.message } }));
