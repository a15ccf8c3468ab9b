// Distances from sparse points to dense centres. All are estimated in f32 as |x|² + |c|² − 2 x·c, with a known error,
// and those that may be the least are then measured in f64 in a form that does not cancel.
import { at, get, set } from "../../runtime/memory";
import { weightOf } from "../../runtime/points";
import { recordOf, roundingOf, SparseRun } from "./run";

/** An estimate is off by at most this share of |x|² + |c|² for each entry, and for four roundings more. */
const ROUNDING: f64 = 1.2e-7;
/** This share of the squared scale covers the values that f32 is too narrow for. */
const UNDERFLOW: f64 = 1e-70;
/** A trial's estimate stands if its error is under this share of it. */
const TRIAL_ERROR: f64 = 1e-3;

/** Writes an f32 for each centre: its dot product with the point, over the scale and the point's length. */
function estimateDots(run: SparseRun, point: i32, dots: usize): void {
  const data = run.data;
  const first = at<f64>(data.entries, get<i32>(data.starts, point));
  const end = at<f64>(data.entries, get<i32>(data.starts, point + 1));
  const rowBytes = (run.width as usize) << 2;
  const table = run.table;
  const blank = run.blank;
  const bytes = (((run.k + 3) as usize) >> 2) << 4;
  for (let offset: usize = 0; offset < bytes; offset += 16) v128.store(dots + offset, f32x4.splat(0));
  // Four entries go at once, so that their lines are fetched together. Any past the end count for nothing.
  for (let entry = first; entry < end; entry += 32) {
    const entry1 = entry + 8 < end ? entry + 8 : blank;
    const entry2 = entry + 16 < end ? entry + 16 : blank;
    const entry3 = entry + 24 < end ? entry + 24 : blank;
    const line0 = table + load<usize>(entry) * rowBytes;
    const line1 = table + load<usize>(entry1) * rowBytes;
    const line2 = table + load<usize>(entry2) * rowBytes;
    const line3 = table + load<usize>(entry3) * rowBytes;
    const value0 = v128.load32_splat(entry, 4);
    const value1 = v128.load32_splat(entry1, 4);
    const value2 = v128.load32_splat(entry2, 4);
    const value3 = v128.load32_splat(entry3, 4);
    let offset: usize = 0;
    do {
      const low = f32x4.add(f32x4.mul(value0, v128.load(line0 + offset)), f32x4.mul(value1, v128.load(line1 + offset)));
      const high = f32x4.add(
        f32x4.mul(value2, v128.load(line2 + offset)),
        f32x4.mul(value3, v128.load(line3 + offset)),
      );
      v128.store(dots + offset, f32x4.add(v128.load(dots + offset), f32x4.add(low, high)));
      offset += 16;
    } while (offset < bytes);
  }
}

/** The squared distance: over the point's columns, plus the centre's square over the others, in double length. */
function measure(run: SparseRun, point: i32, centre: i32): f64 {
  const data = run.data;
  const values = data.points.values;
  const entries = data.entries;
  const coordinates = at<f64>(run.centres, centre * data.points.dimensions);
  let distance: f64 = 0;
  let square: f64 = 0;
  let remainder: f64 = 0;
  for (let entry = get<i32>(data.starts, point), end = get<i32>(data.starts, point + 1); entry < end; entry++) {
    const coordinate = get<f64>(coordinates, get<i32>(entries, 2 * entry));
    const difference = get<f64>(values, entry) - coordinate;
    distance += difference * difference;
    remainder += roundingOf(square, coordinate * coordinate);
    square += coordinate * coordinate;
  }
  const record = recordOf(run, centre);
  return distance + max(record.square - square + (record.remainder - remainder), 0);
}

/** What Hartigan's rule multiplies a distance by: the centre gives way to a point that joins it, or leaves it. */
function factorOf(run: SparseRun, point: i32, centre: i32): f64 {
  if (!run.refining) return 1;
  const mass = recordOf(run, centre).mass;
  const weight = weightOf(run.data.points, point);
  const after = mass + (centre === get<i32>(run.labels, point) ? -weight : weight);
  return after > 1e-9 * mass ? mass / after : 0;
}

/** Gives a point its nearest centre, the first on a tie, from lower bounds. Returns the squared distance. */
function relabel(run: SparseRun, point: i32, lowers: usize, likeliest: i32): f64 {
  let best = likeliest;
  let distance = measure(run, point, best);
  let least = distance * factorOf(run, point, best);
  for (let centre = 0, k = run.k; centre < k; centre++) {
    if (get<f64>(lowers, centre) > least || centre === likeliest) continue;
    const other = measure(run, point, centre);
    const cost = other * factorOf(run, point, centre);
    if (cost > least || (cost === least && centre > best)) continue;
    best = centre;
    distance = other;
    least = cost;
  }
  const before = get<i32>(run.labels, point);
  set<i32>(run.labels, point, best);
  if (weightOf(run.data.points, point) > 0) {
    if (!recordOf(run, best).occupied) recordOf(run, best).occupied = 1;
    if (best !== before) recordOf(run, best).changed = recordOf(run, before).changed = 1;
  }
  return distance;
}

/** Labels a chunk of points or, with `ceilings`, finds what their errors would be with each centre added. */
export function measureSparse(run: SparseRun, chunk: i32, thread: i32): void {
  const data = run.data;
  const count = data.points.count;
  const ceilings = run.ceilings;
  const lowers = run.scratches + (thread as usize) * run.scratchBytes;
  // A bound overwrites only the products that have been read.
  const dots = at<f32>(lowers, run.width);
  const totals = at<f64>(run.totals, chunk * run.width);
  memory.fill(totals, 0, (run.width as usize) << 3);
  for (let place = chunk * run.chunkRows, end = min(place + run.chunkRows, count); place < end; place++) {
    const point = ceilings ? place : get<i32>(run.order, place);
    const length = get<f64>(data.lengths, point);
    const weight = weightOf(data.points, point);
    const share = ROUNDING * f64(get<i32>(data.starts, point + 1) - get<i32>(data.starts, point) + 4);
    const floor = UNDERFLOW * run.scale * run.scale;
    const unit = 2 * length * run.scale;
    let likeliest = 0;
    let least: f64 = Infinity;
    estimateDots(run, point, dots);
    for (let centre = 0, k = run.k; centre < k; centre++) {
      const squares = length * length + recordOf(run, centre).square;
      const estimate = squares - unit * get<f32>(dots, centre);
      const slack = share * (squares + floor);
      if (ceilings) {
        const distance = slack < TRIAL_ERROR * estimate ? estimate : measure(run, point, centre);
        const error = f64x2.extract_lane(
          f64x2.pmin(f64x2.splat(weight * distance), v128.load64_zero(at<f64>(ceilings, point))),
          0,
        );
        set<f64>(run.errors, centre * count + point, error);
        set<f64>(totals, centre, get<f64>(totals, centre) + error);
        continue;
      }
      const lower = (estimate - slack) * inline.always(factorOf(run, point, centre));
      set<f64>(lowers, centre, lower);
      if (lower >= least) continue;
      least = lower;
      likeliest = centre;
    }
    if (ceilings) continue;
    const error = weight * relabel(run, point, lowers, likeliest);
    set<f64>(run.errors, point, error);
    store<f64>(totals, load<f64>(totals) + error);
  }
}
