import { labelRows, type Selection } from "../../formats/index.js";

/** `labelRows` for labels in which −1 is noise. A skipped row then has −2, which is written as no label. */
export function labelRowsWithNoise(selection: Selection, labels: Int32Array): Int32Array {
  const shifted = labels.map((label) => label + 1);
  return labelRows(selection, shifted).map((label) => label - 1);
}
