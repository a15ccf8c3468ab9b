import type { DiscoverOptions } from "../../../discover/types.js";
import type { ColumnFlags } from "../../shared/request.js";
import type { LabelingFlags, ProductFlags, TotalFlags, TruthFlags } from "../labeling/flags.js";

export interface DiscoverFlags
  extends LabelingFlags,
    ProductFlags,
    TruthFlags,
    TotalFlags,
    Omit<ColumnFlags, keyof LabelingFlags>,
    Pick<DiscoverOptions, "k" | "minK" | "maxK" | "minSize" | "noise" | "metric" | "seed" | "threads" | "timeLimit"> {
  /** The name that `cluster` has for `k`. */
  clusters?: number;
  previous?: string;
  name?: [id: number, name: string][];
}
