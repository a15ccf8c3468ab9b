import { createRequire } from "node:module";
import { Command } from "commander";
import { addAssign } from "./assign/command.js";
import { addCluster } from "./cluster/command.js";
import { addDiscover } from "./discover/command.js";
import { addGenerateGraph, addGeneratePoints } from "./generate/command.js";
import { addPlayground } from "./playground/command.js";
import { addPredict } from "./predict/command.js";
import { SHARDING } from "./sharded/command.js";
import { neutralize } from "./terminal.js";
import { addWorker } from "./worker/command.js";

/** The `partita` command. A command's own module only declares its flags, and imports the work when it runs. */
export function createProgram(): Command {
  const program = new Command("partita")
    .description("Clustering and linear assignment.")
    .version(createRequire(import.meta.url)("partita/package.json").version)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.split("\n").map(neutralize).join("\n")) })
    .showHelpAfterError("Add --help to see the flags and some examples.")
    .addHelpText("after", "\nExit status: 0 done, 1 bad data or no solution, 2 bad usage.");

  addDiscover(program);
  addCluster(program, SHARDING);
  addPredict(program);
  addAssign(program);
  const generate = program.command("generate").description("Write random data to try the other commands on.");
  addGeneratePoints(generate);
  addGenerateGraph(generate);
  addPlayground(program);
  addWorker(program);
  return program;
}
