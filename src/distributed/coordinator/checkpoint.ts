// What a named run keeps in Redis, so that it can resume.
import { createHash } from "node:crypto";
import { badOption, invalid } from "../../core/input/invalid.js";
import { bytesOf, floatsOf, PROTOCOL, runPrefix, type Summary } from "../protocol.js";
import type { Connection } from "../redis.js";
import type { Position } from "./lloyd.js";

/** A run that nobody resumes is forgotten after a week. */
const KEPT_SECONDS = 7 * 24 * 3600;

export interface Saved {
  summaries: Summary[];
  position: Position;
}

export const checkpointKey = (run: string): string => `${runPrefix(run)}:checkpoint`;

/** One key, replaced whole: a line of JSON, and then the centres. */
export class Checkpoint {
  private readonly fingerprint: string;

  /** `settings` and the `given` centres are all that decides the result, apart from what the files hold. */
  constructor(
    private readonly connection: Connection,
    private readonly run: string,
    settings: unknown,
    given: Float64Array = new Float64Array(0),
  ) {
    const hash = createHash("sha256").update(JSON.stringify([PROTOCOL, settings]));
    this.fingerprint = hash.update(bytesOf(given)).digest("hex");
  }

  async load(): Promise<Saved | undefined> {
    const bytes = await this.connection.redis.getBuffer(checkpointKey(this.run));
    if (!bytes) return undefined;
    const end = bytes.indexOf("\n");
    const { fingerprint, summaries, ...position } = JSON.parse(bytes.toString("utf8", 0, end));
    if (fingerprint === this.fingerprint) {
      return { summaries, position: { ...position, centres: floatsOf(bytes.subarray(end + 1)) } };
    }
    throw badOption(`the run "${this.run}" was begun with other shards or options. ${this.remedy()}`);
  }

  /** Refuses to resume on files that have changed. */
  checkStamps({ summaries }: Saved, stamps: string[], paths: readonly string[]): void {
    const changed = stamps.findIndex((stamp, shard) => stamp !== summaries[shard].stamp);
    if (changed < 0) return;
    throw invalid(`${paths[changed]}: the file has changed since the run "${this.run}" began. ${this.remedy()}`);
  }

  private remedy(): string {
    return `To begin again, choose another name or delete the key ${checkpointKey(this.run)}`;
  }

  async save({ summaries, position: { centres, ...position } }: Saved): Promise<void> {
    const head = Buffer.from(`${JSON.stringify({ fingerprint: this.fingerprint, summaries, ...position })}\n`);
    await this.connection.redis.set(
      checkpointKey(this.run),
      Buffer.concat([head, bytesOf(centres)]),
      "EX",
      KEPT_SECONDS,
    );
  }
}
