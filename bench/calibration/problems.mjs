// Data as the stages of `discover` meet it: prepared, with ties separated and neighbours found.
import { loadInternals } from "./internals.mjs";

export const internals = await loadInternals();
const { runSync, prepare, chooseRows, prepareSample, enterMetric, requestFor } = internals;

export const run = (steps) => runSync({}, steps);

/**
 * Gives the `request` for candidates, and `origins`: for each of its rows, a place in `data`. Data that would go to the
 * neighbour communities gives nothing.
 */
export const problemOf = (data) =>
  run(function* (job) {
    const prepared = yield* prepare(job, data, {});
    const source = yield* enterMetric(job, prepared, prepared.metric);
    const chosen = chooseRows(job, prepared, 1);
    const sample = yield* prepareSample(job, yield* source.at(chosen), prepared.metric, prepared);
    if (sample.goesToGraph) return undefined;
    const copies = sample.places.map((places) => [...places]);
    const [request, places] = yield* requestFor(sample, { least: 1 }, () => {});
    return { request, origins: places.map((place) => chosen[copies[sample.sources[place]].pop()]) };
  });
