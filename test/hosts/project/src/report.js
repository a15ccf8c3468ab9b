import "./spies.js";
import * as core from "partita";
import * as plot from "partita/plot";
import * as scores from "partita/scores";
import { runWorkload } from "./workload.js";

/**
 * Runs the workload in a page or a worker, whose address says how many threads to expect. As a page would, it loads the
 * file readers only when it needs them.
 */
export const report = () =>
  import("partita/formats")
    .then((formats) =>
      runWorkload({ core, formats, plot, scores }, Number(new URLSearchParams(location.search).get("threads"))),
    )
    .catch((error) => ({ error: { name: error.name, code: error.code, message: error.message } }));
