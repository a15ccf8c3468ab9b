import type { DiscoverOptions } from "../../../discover/types.js";
import type { Treatment } from "../../../tables/types.js";
import type { LabelingFlags, ProductFlags, TruthFlags } from "../labeling/flags.js";

export interface DiscoverFlags
  extends LabelingFlags,
    ProductFlags,
    TruthFlags,
    Pick<DiscoverOptions, "k" | "minK" | "maxK" | "minSize" | "noise" | "metric" | "seed" | "threads" | "timeLimit"> {
  /** The name that `cluster` has for `k`. */
  clusters?: number;
  scale?: boolean;
  /** Each is a list of columns, as it was typed. */
  treat?: [columns: string, treatment: Treatment][];
  details?: boolean;
}
