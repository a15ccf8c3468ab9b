import { PartitaError } from "../../runtime/errors.js";
import type { Words } from "../../runtime/message.js";

/** The error for bad data, weights, costs, labels or a bad model. */
export const invalid = (message: Words): PartitaError => new PartitaError("INVALID_INPUT", message);

/** The error for an option that is unknown, out of range, or cannot be honoured. */
export const badOption = (message: Words): PartitaError => new PartitaError("INVALID_OPTION", message);
