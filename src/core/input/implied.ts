// The options that a form of data brings with it.

import { type Rules, readOptions } from "./options.js";
import { featuresOf, isImage, type Pixels } from "./places-and-pixels.js";
import { readWeights } from "./points.js";

/** The given weights, or 1 for each pixel, with 0 for a transparent one. */
function hideTransparent({ data, width, height }: Pixels, given: unknown): unknown {
  const isTransparent = (byte: number, at: number): boolean => at % 4 === 3 && byte === 0;
  // An image of the wrong size is refused as it is read.
  if (data?.length !== 4 * width * height || !data.some(isTransparent)) return given;
  const weights = new Float64Array(width * height).fill(1);
  if (given) readWeights(given, weights);
  return weights.map((weight, pixel) => (data[4 * pixel + 3] ? weight : 0));
}

/** {@link readOptions} for a call on `data`. GeoJSON is measured on the globe, and transparent pixels weigh nothing. */
export function readOptionsFor<Options>(
  data: unknown,
  caller: string,
  given: Options | undefined,
  rules: Rules<Options>,
): Options {
  const options = readOptions(caller, given, rules) as Record<string, unknown>;
  if (featuresOf(data)) options.metric ??= "geographic";
  const weights = "weights" in rules && isImage(data) && hideTransparent(data, options.weights);
  return (weights ? { ...options, weights } : options) as Options;
}
