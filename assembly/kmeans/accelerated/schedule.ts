// The driver's steps for the Euclidean distance, each cut into phases. A phase is a number of independent items, and
// `advancePhase` is the serial work between two.
//
//   Assign   Centres, if some were placed → Neighbourhoods, Nearby or Gaps, if used → Labels → Sums
//   Update   Centres

import { ROUNDING } from "../../core/metrics/quantized";
import { TILE_POINTS, tileWork } from "../../core/metrics/tile";
import { WORK_PER_CALL } from "../../runtime/work";
import { measureChunk, scoreChunk, totalError } from "../distances";
import { advanceLloyd, LloydStep, Outcome } from "../driver";
import { chunkEnd, chunkOf, clusterOf, Run, Scratch, scratchOf } from "../run";
import { accumulateMoves } from "./accumulate";
import { searchActive } from "./active";
import { prepareBounds, prepareCentres } from "./centres";
import { listPending } from "./filter";
import { measureGaps } from "./gaps";
import { searchGroups } from "./groups";
import { refine } from "./hartigan";
import { listNearby, searchNearby } from "./nearby";
import { updateNeighbourhoods } from "./neighbourhoods";
import { searchNeighbours } from "./neighbours";
import { isHopeless, Prospects } from "./prospects";
import { nextEmpty, relocateNext } from "./relocate";
import { scanPoints } from "./scan";

const enum Phase {
  Centres,
  Neighbourhoods,
  Nearby,
  Gaps,
  Labels,
  Sums,
  Relocate,
  Score,
  Refine,
}

/** Work that is worth handing to another thread. */
const WORK_PER_PART: f64 = 60000;
/** Gaps are measured while the last pass took this many times their work. */
const GAP_PAYBACK: f64 = 16;

function assign(run: Run, chunk: i32, thread: i32): void {
  const scratch = scratchOf(run, thread);
  const record = chunkOf(run, chunk);
  const first = chunk * run.chunks.rows;
  const end = chunkEnd(run, chunk);
  record.moveCount = 0;
  record.proposals = 0;
  record.work = 3 * f32(end - first);
  if (run.nearby.count) {
    searchNearby(run, scratch, chunk);
    return;
  }
  let count = listPending(run, first, end, scratch.pending);
  if (!run.bounds.fresh && run.groups.lowers) count = searchGroups(run, scratch, chunk, count);
  else if (!run.bounds.fresh && run.neighbours.count) count = searchNeighbours(run, scratch, chunk, count);
  else if (run.active.rows && run.active.count >= 0) count = searchActive(run, scratch, chunk, count);
  scanPoints(run, scratch, chunk, count);
}

/**
 * The next chunk for a thread, or -1. Each thread works through its own share of the chunks, which are still in its
 * cache from the pass before, and then through what is left of the others' shares.
 */
function claimChunk(run: Run, thread: i32): i32 {
  const threads = run.chunks.threads;
  for (let step = 0; step < threads; step++) {
    const owner = (thread + step) % threads;
    const claims = changetype<usize>(scratchOf(run, owner)) + offsetof<Scratch>("claims");
    const chunk = (owner * run.chunks.count) / threads + atomic.add<i32>(claims, 1);
    if (chunk < ((owner + 1) * run.chunks.count) / threads) return chunk;
  }
  return -1;
}

/** Does one item of the current phase. A shared item of Labels is a thread's whole part in it, a chunk for each call. */
export function runPhase(run: Run, item: i32, thread: i32): bool {
  const phase = run.schedule.phase;
  if (phase === Phase.Labels) {
    const isShared = run.chunks.threads > 1;
    const chunk = isShared ? claimChunk(run, thread) : item;
    if (chunk >= 0) assign(run, chunk, thread);
    return isShared && chunk >= 0;
  }
  if (phase === Phase.Sums) return accumulateMoves(run, item, thread);
  if (phase === Phase.Refine) return refine(run, thread);
  if (phase === Phase.Centres) prepareCentres(run, item, thread);
  else if (phase === Phase.Neighbourhoods) updateNeighbourhoods(run, item, thread);
  else if (phase === Phase.Nearby) listNearby(run, item, thread);
  else if (phase === Phase.Gaps) measureGaps(run, item, thread);
  else if (phase === Phase.Relocate) measureChunk(run, item);
  else scoreChunk(run, item);
  return false;
}

function enter(run: Run, phase: Phase, items: i32, work: f64): i32 {
  const schedule = run.schedule;
  schedule.phase = phase;
  schedule.items = items;
  schedule.item = 0;
  schedule.itemWork = work / items;
  run.lloyd.work += work;
  return items;
}

/** Enters a phase whose items are ranges of centres. */
function enterParts(run: Run, phase: Phase, work: f64): i32 {
  return enter(run, phase, i32(min(work / WORK_PER_PART + 1, run.k as f64)), work);
}

function enterLabels(run: Run): i32 {
  const chunks = run.chunks;
  for (let thread = 0; thread < chunks.threads; thread++) scratchOf(run, thread).claims = 0;
  return enter(run, Phase.Labels, chunks.threads > 1 ? min(chunks.threads, chunks.count) : chunks.count, 0);
}

function enterSearch(run: Run): i32 {
  const count = run.neighbours.count;
  if (count) return enterParts(run, Phase.Neighbourhoods, f64(run.k) * f64(run.k + 20 * count));
  const isInexact = run.nearby.count > 0;
  const rows = isInexact ? run.nearby.anchorCount : run.k;
  const work = f64(rows) * tileWork(run.quantized, run.k);
  const wantsGaps = !run.bounds.fresh && !run.groups.lowers && run.schedule.labelWork > GAP_PAYBACK * work;
  if (!isInexact && !wantsGaps) return enterLabels(run);
  return enter(run, isInexact ? Phase.Nearby : Phase.Gaps, (rows + TILE_POINTS - 1) / TILE_POINTS, work);
}

function enterSums(run: Run, moves: i32): i32 {
  const sums = run.sums;
  sums.rebuilding = sums.stale;
  sums.stale = 0;
  const dimensions = run.points.dimensions;
  const work = ((sums.rebuilding ? run.points.count : 2 * moves) as f64) * (15 + 2 * (dimensions as f64));
  // Every part reads all the moves, so there are no more parts than keep the threads busy.
  const threads = run.chunks.threads;
  const parts = threads > 1 && work > WORK_PER_PART / 2 ? threads * (dimensions > 32 ? 4 : 1) : 1;
  return enter(run, Phase.Sums, min(parts, run.k), work);
}

function enterMeasure(run: Run, phase: Phase): i32 {
  return enter(run, phase, run.chunks.count, (run.points.count as f64) * (10 + (run.points.dimensions as f64)));
}

function afterLabels(run: Run): i32 {
  const lloyd = run.lloyd;
  let moves = 0;
  let work: f64 = 0;
  lloyd.proposals = 0;
  for (let chunk = 0; chunk < run.chunks.count; chunk++) {
    const record = chunkOf(run, chunk);
    moves += record.moveCount - record.proposals;
    lloyd.proposals += record.proposals;
    work += record.work;
  }
  lloyd.work += work;
  run.schedule.labelWork = work;
  lloyd.moved += run.bounds.fresh ? run.points.count : moves;
  run.bounds.fresh = 0;
  return enterSums(run, moves);
}

/** Tells a run that its centres were written from outside. Its bounds are kept, and loosened by how far those moved. */
export function markCentresPlaced(run: Run): void {
  run.schedule.hasPlaced = 1;
  for (let centre = 0; centre < run.k; centre++) clusterOf(run, centre).changed = 1;
}

/** Drops all that a run knows but its centres. To a Relocate that comes first, every cluster but 0 is empty. */
export function resetRun(run: Run): void {
  const bounds = run.bounds;
  bounds.numberMask = (1 << (32 - clz(run.k))) - 1;
  bounds.margin = 2 * run.quantized.relativeError + f32(bounds.numberMask + 16) * ROUNDING;
  bounds.fresh = 1;
  run.sums.stale = 1;
  run.relocation.draws = 0;
  markCentresPlaced(run);
  for (let centre = 0; centre < run.k; centre++) clusterOf(run, centre).size = i32(centre === 0);
}

/** Begins `run.lloyd.step`, and returns the number of items in its first phase. */
export function beginStep(run: Run): i32 {
  const step = run.lloyd.step;
  if (step === LloydStep.Refine) return enter(run, Phase.Refine, 1, 0);
  if (step === LloydStep.Relocate) {
    run.relocation.latest = run.bounds.fresh ? 0 : -1;
    run.schedule.hasPlaced = 1;
    return enterMeasure(run, Phase.Relocate);
  }
  if (step === LloydStep.Score) {
    // Scoring for a listener counts as no work, or listening would change where a budget runs out.
    const isLast = run.lloyd.outcome !== Outcome.Running;
    return isLast ? enterMeasure(run, Phase.Score) : enter(run, Phase.Score, run.chunks.count, 0);
  }
  if (step === LloydStep.Assign && !run.schedule.hasPlaced) return enterSearch(run);
  run.schedule.hasPlaced = 0;
  return enterParts(run, Phase.Centres, (run.k as f64) * (60 + 5 * (run.points.dimensions as f64)));
}

/** Ends the current phase, and returns the number of items in the next, or 0 when the step has made its report. */
export function advancePhase(run: Run): i32 {
  const lloyd = run.lloyd;
  const phase = run.schedule.phase;
  if (phase > Phase.Centres && phase < Phase.Labels) return enterLabels(run);
  if (phase === Phase.Labels) return afterLabels(run);
  if (phase === Phase.Relocate && relocateNext(run)) return enterMeasure(run, Phase.Relocate);
  if (phase === Phase.Centres) {
    lloyd.shift = prepareBounds(run);
    if (lloyd.step === LloydStep.Assign) return enterSearch(run);
  } else if (phase === Phase.Sums) {
    if (run.sums.stale) return enterSums(run, 0);
    lloyd.hasEmpty = i32(nextEmpty(run, -1) >= 0);
  } else if (phase === Phase.Score) lloyd.inertia = totalError(run);
  return 0;
}

/**
 * Carries a run on from a begun step, with no other thread, for a short while. Returns whether more is left. It gives
 * the run up once that is unlikely to reach its goal: see `prospects.ts`.
 */
export function continueAlone(run: Run, prospects: Prospects): bool {
  const schedule = run.schedule;
  for (let work: f64 = 0; work < WORK_PER_CALL; ) {
    if (runPhase(run, schedule.item, 0)) return true;
    work += schedule.phase === Phase.Labels ? (chunkOf(run, schedule.item).work as f64) : schedule.itemWork;
    if (++schedule.item < schedule.items || advancePhase(run) > 0) continue;
    if (run.lloyd.step === LloydStep.Update && isHopeless(run, prospects)) return false;
    if (advanceLloyd(run.lloyd) === LloydStep.Done) return false;
    beginStep(run);
  }
  return true;
}
