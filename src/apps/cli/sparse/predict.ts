import type { Model } from "../../../core/types.js";
import { predict } from "../../../models/predict.js";
import { listSome } from "../../../runtime/phrases.js";
import type { Input } from "../input.js";
import { chooseFormat, writeLabelings } from "../labeling/destination.js";
import type { LabelingFlags } from "../labeling/flags.js";
import { printDestination, printEntry } from "../labeling/summary.js";
import { locateSparse, openSparse, printSparseInput } from "./source.js";

/** `partita predict` for a sparse matrix. */
export async function predictSparse(
  model: Model,
  modelName: string,
  input: Input,
  path: string | undefined,
  flags: LabelingFlags,
): Promise<void> {
  const { points, table } = openSparse(input, path, flags, []);
  const format = chooseFormat(path, table, flags, 1);
  let labels: Int32Array;
  try {
    labels = predict(model, points);
  } catch (error) {
    throw locateSparse(error, input);
  }
  const sizes = model.centroids.map(() => 0);
  for (const label of labels) sizes[label]++;
  const details = (): object => ({ k: sizes.length, sizes, ...model });
  await writeLabelings(table, [{ name: "label", labels, details }], { format, output: flags.output, dimensions: 1 });
  printSparseInput(input, points);
  printEntry("Clusters", `${sizes.length}, from ${modelName}`);
  printEntry("Sizes", listSome(sizes));
  printDestination(format, flags.output);
}
