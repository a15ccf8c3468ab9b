import type { LabelingFlags, SizeFlags, TotalFlags } from "../labeling/flags.js";

export type PredictFlags = LabelingFlags & SizeFlags & TotalFlags;
