import type { Sharding } from "../cluster/command.js";
import type { ShardFlags } from "./flags.js";

/** What `partita cluster` gains for a run over several machines. */
export const SHARDING: Sharding = {
  addFlags: (command) =>
    command
      .optionsGroup("Several machines (the files are shards, under the root of each partita worker):")
      .option("--redis <url>", "run k-means on the workers of this Redis server")
      .option("--labels <folder>", "write a file of labels for each shard, under the workers' root")
      .option("--run <name>", "name the run; the same name again resumes it"),
  isAskedFor(files, command) {
    const { redis, labels, run } = command.opts<ShardFlags>();
    return files.length > 1 || (redis ?? labels ?? run) !== undefined;
  },
  run: async (shards, command) => (await import("./run.js")).runSharded(shards, command),
};
