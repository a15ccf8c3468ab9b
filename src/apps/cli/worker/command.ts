import type { Command } from "commander";
import { addExamples, wholeNumber } from "../flags.js";
import type { WorkerFlags } from "./flags.js";

export function addWorker(program: Command): void {
  const command = program
    .command("worker")
    .description("Work on the shards of partita cluster --redis, until Ctrl-C.")
    .requiredOption("--redis <url>", "the Redis server, as redis://host:6379 or rediss://…")
    .requiredOption("--root <folder>", "where the shards are; nothing outside it is read or written")
    .option("--threads <count>", "the most threads to use; it never changes the result", wholeNumber(1))
    .option("--memory <MiB>", "the room for shards; those beyond it are read again at each step", wholeNumber(1))
    .action(async (flags: WorkerFlags) => (await import("./run.js")).runWorker(flags));
  addExamples(command, [["partita worker --redis redis://localhost:6379 --root data", "Start one on each machine"]]);
}
