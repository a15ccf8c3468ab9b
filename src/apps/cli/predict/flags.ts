import type { LabelingFlags, SizeFlags } from "../labeling/flags.js";

export type PredictFlags = LabelingFlags & SizeFlags;
