import { type Points, Quantized } from "../../runtime/generated/kernels.js";
import { aligned, roundUp } from "../../runtime/heap.js";
import type { Job, Steps } from "../../runtime/job.js";

/** Up to here differences of f32 are as quick as dot products of integers, and they are more precise. */
const MAX_FLOAT_DIMENSIONS = 4;
const HEADER_BYTES = 16;
const VALUES_PER_CHUNK = 2 ** 15;
/** A smaller quantized copy is likely to be read by one thread, which is quicker if its own cache holds it. */
const MIN_SHARED_CHUNKS = 6;
/** Distances are scaled to just under this, which leaves their squares the most range that f32 can give. */
const LARGEST_DISTANCE = 2 ** 56;

export const quantizedRowBytes = (dimensions: number): number =>
  dimensions > MAX_FLOAT_DIMENSIONS ? HEADER_BYTES + 2 * roundUp(dimensions, 8) : 4 * dimensions;

/** The room that quantizing one row needs. */
export const quantizeBufferBytes = (dimensions: number): number => aligned(4 * roundUp(dimensions, 8));

function scaleFor(largestDistance: number): number {
  let scale = LARGEST_DISTANCE;
  while (largestDistance * scale > LARGEST_DISTANCE) scale /= 2;
  while (largestDistance * scale < LARGEST_DISTANCE / 2 && scale < 1e200) scale *= 2;
  return scale;
}

/** Makes the quantized copy of the points. No coordinate of a point or a centre may exceed `magnitude`. */
export function* quantizePoints(job: Job, points: Points, magnitude: number): Steps<Quantized> {
  const { count, dimensions } = points;
  const rowBytes = quantizedRowBytes(dimensions);
  const bufferBytes = quantizeBufferBytes(dimensions);
  const quantized = job.struct(Quantized, {
    points: points.address,
    origin: job.zeros(8 * roundUp(dimensions, 4)),
    scale: scaleFor(2 * magnitude * Math.sqrt(dimensions)),
    integer: +(dimensions > MAX_FLOAT_DIMENSIONS),
    rowBytes,
    // A tile reads up to three rows past the last that it is given.
    rows: job.allocate((count + 3) * rowBytes),
    chunkRows: Math.ceil(VALUES_PER_CHUNK / dimensions),
    buffers: job.zeros(job.threads * bufferBytes),
    bufferBytes,
  });
  job.kernels.prepareQuantized(quantized.address);
  const chunks = Math.ceil(count / quantized.chunkRows);
  yield* job.run("quantizeChunk", quantized.address, chunks, chunks < MIN_SHARED_CHUNKS ? 1 : job.threads);
  return quantized;
}
