// Dense centres among sparse points, and the labels that they give. `predict` needs no more.
import type { SparseData } from "../../core/input/sparse.js";
import { Lloyd, SparseCentre, SparseRun } from "../../runtime/generated/kernels.js";
import { aligned, roundUp } from "../../runtime/heap.js";
import type { Job, Steps } from "../../runtime/job.js";
import { inSlices } from "../../runtime/slices.js";

/** The f32 of a cache line, which the kernel takes at once. */
const LANES = 16;
const RECORD_BYTES = 64;
/** About half a millisecond. */
const CHUNK_WORK = 1.5e6;

/** Centres, and the labels that they give. It holds the job's memory until the caller rewinds. */
export class SparseCentres {
  readonly struct: SparseRun;
  readonly lloyd: Lloyd;
  readonly records: SparseCentre[];
  readonly count: number;
  readonly dimensions: number;
  /** The cycles of one pass, roughly. */
  readonly passWork: number;
  /** The calling thread's dense vector. */
  private readonly vector: number;
  private readonly chunks: number;

  /** With `ceilings` the centres are trials, and each has its own errors. */
  constructor(
    readonly job: Job,
    readonly data: SparseData,
    k: number,
    isSpherical = false,
    ceilings = 0,
  ) {
    const { count, dimensions, magnitude } = data.points;
    const width = roundUp(k, LANES);
    const scratchBytes = aligned(8 * (width + dimensions));
    this.count = count;
    this.dimensions = dimensions;
    this.passWork = data.entryCount * (10 + width / 2) + 8 * (count + 1) * width;
    const chunkRows = Math.ceil(count / Math.ceil(this.passWork / CHUNK_WORK)) || 1;
    this.chunks = Math.ceil(count / chunkRows);
    this.struct = job.struct(SparseRun, {
      data: data.struct.address,
      k,
      spherical: +isSpherical,
      centres: job.zeros(8 * k * dimensions),
      table: job.zeros(4 * width * dimensions),
      width,
      scale: magnitude || 1,
      blank: job.zeros(8),
      records: job.zeros(RECORD_BYTES * k),
      labels: job.zeros(4 * count),
      errors: job.allocate(8 * count * (ceilings ? k : 1)),
      order: job.allocate(4 * count),
      ceilings,
      chunkRows,
      totals: job.allocate(8 * width * this.chunks),
      scratches: job.zeros(job.threads * scratchBytes),
      scratchBytes,
    });
    this.vector = this.struct.scratches + 8 * width;
    this.lloyd = job.struct(Lloyd, {});
    const { records } = this.struct;
    this.records = Array.from(
      { length: k },
      (_, centre) => new SparseCentre(job.heap, records + RECORD_BYTES * centre),
    );
  }

  get centres(): Float64Array {
    return this.job.f64(this.struct.centres, this.struct.k * this.dimensions);
  }

  get labels(): Int32Array {
    return this.job.i32(this.struct.labels, this.count);
  }

  /** Puts a centre on a point. */
  place(centre: number, point: number): void {
    this.job.kernels.addSparseRow(this.struct.data, point, 1, this.vector);
    this.store(centre);
  }

  /** Takes these centres, which may be fewer than it was made for. */
  *setCentres(centres: Float64Array): Steps<void> {
    const { job, dimensions } = this;
    this.struct.k = this.records.length = centres.length / dimensions;
    yield* inSlices(job, this.struct.k, centres.length, (first, end) => {
      for (let centre = first; centre < end; centre++) {
        job.f64(this.vector, dimensions).set(centres.subarray(centre * dimensions, (centre + 1) * dimensions));
        this.store(centre);
      }
    });
  }

  private store(centre: number): void {
    this.job.kernels.storeCentre(this.struct.address, centre, this.vector, 1);
    this.records[centre].changed = 1;
  }

  private sortByLabel(): void {
    const { labels, count } = this;
    const order = this.job.i32(this.struct.order, count);
    const places = new Int32Array(this.struct.width + 1);
    for (let point = 0; point < count; point++) places[labels[point] + 1]++;
    for (let label = 1; label < places.length; label++) places[label] += places[label - 1];
    for (let point = 0; point < count; point++) order[places[labels[point]]++] = point;
  }

  /** Makes a pass over the points. Returns the objective or, for trials, that of each. */
  *measure(): Steps<Float64Array> {
    const { job, struct, chunks } = this;
    const { width } = struct;
    const sums = new Float64Array(struct.ceilings ? struct.k : 1);
    for (const record of this.records) record.occupied = 0;
    if (!struct.ceilings) this.sortByLabel();
    yield* job.run("measureSparse", struct.address, chunks);
    const totals = job.f64(struct.totals, width * chunks);
    for (let chunk = 0; chunk < chunks; chunk++) {
      for (let centre = 0; centre < sums.length; centre++) sums[centre] += totals[chunk * width + centre];
    }
    this.lloyd.work += this.passWork;
    return sums;
  }
}
