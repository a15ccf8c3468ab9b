import { gzipSync, strFromU8, strToU8 } from "fflate";

/** Higher levels take twice the time to save a twentieth. With no date in it, the same input gives the same bytes. */
const GZIP = { level: 3, mtime: 0 } as const;

/** A value as gzipped JSON, in base64. */
export const pack = (value: unknown): string => btoa(strFromU8(gzipSync(strToU8(JSON.stringify(value)), GZIP), true));
