import { type Command, Option } from "commander";
import { addExamples, finiteNumber, notNegative, wholeNumber } from "../flags.js";
import type { GraphFlags, PointsFlags } from "./flags.js";

export function addGeneratePoints(generate: Command): void {
  const command = generate
    .command("points")
    .description("Write random points as CSV, uniform or in blobs.")
    .option("-n, --count <count>", "how many points", wholeNumber(1), 1000)
    .option("-d, --dimensions <count>", "how many coordinates each has", wholeNumber(1), 2)
    .option("--min <number>", "the least value of a coordinate", finiteNumber, 0)
    .option("--max <number>", "the greatest value of a coordinate", finiteNumber, 100)
    .option("--blobs <count>", "gather the points in this many blobs, named in a class column", wholeNumber(1))
    .option("--spread <number>", "the standard deviation of a blob (default: one that keeps blobs apart)", notNegative)
    .option("--seed <number>", "selects the random choices", wholeNumber(), 0)
    .option("-o, --output <file>", "write to a file instead of standard output")
    .action(async (flags: PointsFlags) => (await import("./points.js")).generatePoints(flags));
  addExamples(command, [
    ["partita generate points -n 500 --min -1 --max 1", "500 points spread evenly over a square"],
    ["partita generate points --blobs 5 -d 3 | partita cluster --format json", "Five blobs, found again"],
  ]);
}

export function addGenerateGraph(generate: Command): void {
  const command = generate
    .command("graph")
    .description("Write a dense payoff graph with random whole payoffs.")
    .helpOption("--help")
    .option("-n, --count <count>", "how many bidders, and as many items", wholeNumber(1), 100)
    .option("-l, --min <number>", "the least payoff", wholeNumber(), 1)
    .option("-h, --max <number>", "the greatest payoff", wholeNumber(), 100)
    .option("--seed <number>", "selects the random choices", wholeNumber(), 0)
    .addOption(new Option("-f, --file <file>", "write to a file instead of standard output").conflicts("output"))
    .option("-o, --output <file>", "the same as --file")
    .action(async (flags: GraphFlags) => (await import("./graph.js")).generateGraph(flags));
  addExamples(command, [
    ["partita generate graph -n 1000 -l 0 -h 9999 -f graph.in", "The file that partita assign reads by default"],
  ]);
}
