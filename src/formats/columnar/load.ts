// Parquet and Arrow need libraries that no other format should pay for, so their code is one lazy chunk.
import { invalid } from "../../core/input/invalid.js";
import type { ColumnarFormat } from "./signatures.js";

let loaded: typeof import("./formats.js") | undefined;

/** Loads the code for Parquet and Arrow. From then on the other functions, which are synchronous, read and write both. */
export async function loadColumnarFormats(): Promise<void> {
  loaded ??= await import("./formats.js");
}

/** @internal Its type would bring the libraries' declarations into every program that uses ours. */
export function columnarFormats(format: ColumnarFormat): NonNullable<typeof loaded> {
  if (loaded) return loaded;
  throw invalid(`${format === "parquet" ? "a Parquet" : "an Arrow"} file needs "await loadColumnarFormats()" first`);
}
