import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { createProgram } from "../../src/apps/cli/program.js";
import { kmeansSync, parseModel } from "../../src/index.js";
import { folderWith } from "../support/cli.js";
import { hasRedis, launchPartita, launchRedis, launchWorker } from "../support/redis.js";
import { overlapping, useCluster } from "./support.js";

const PROJECT = fileURLToPath(new URL("../../", import.meta.url));
const hasOpenSsl = spawnSync("openssl", ["version"]).status === 0;

test.each([
  ["a b -k 2", "several files are shards, which need --redis URL"],
  ["a -k 2 --labels out", "--labels and --run need --redis URL"],
  ["-k 2 --redis x", "--redis needs one or more shards"],
  ["a --redis x", "--redis needs one number of clusters"],
  ["a -k 2,3 --redis x", "--redis needs one number of clusters"],
  ["a -k 2 --redis x --standardize", "--standardize does not go with --redis"],
  ["a -k 2 --redis x --threads 2", "give it to partita worker"],
  ["a -k 2 --redis x --method hg-means", "--method hg-means does not go with --redis"],
  ["a -k 2 --redis x -o out.csv", "--labels FOLDER writes those"],
  ["a -k 2 --redis x --save-model a", "--save-model would overwrite a shard"],
  ["a -k 2 --redis x --init best", "--init must be k-means++, random, farthest or a file"],
])("partita cluster %s is refused", async (words, message) => {
  const error = await createProgram()
    .parseAsync(["cluster", ...words.split(" ")], { from: "user" })
    .catch((error) => error);
  expect(error).toMatchObject({ code: "INVALID_OPTION", message: expect.stringContaining(message) });
});

test("without the optional packages, the error gives the command that installs them", () => {
  const project = folderWith();
  const copy = join(project, "node_modules/partita");
  mkdirSync(copy, { recursive: true });
  for (const path of ["package.json", "dist/node", "dist/commonjs", "dist/partita.wasm"]) {
    cpSync(join(PROJECT, path), join(copy, path), { recursive: true, filter: (path) => !path.endsWith("types") });
  }
  const { dependencies } = JSON.parse(readFileSync(join(PROJECT, "package.json"), "utf8"));
  for (const name of new Set(Object.keys(dependencies).map((name) => name.split("/")[0]))) {
    symlinkSync(join(PROJECT, "node_modules", name), join(project, "node_modules", name), "junction");
  }
  // Nothing can connect, since there is no client to do it.
  const script = `
    const options = { redis: "redis://127.0.0.1:0", root: "." };
    import("partita/distributed").then(async ({ startWorker }) => {
      for (const start of [startWorker, require("partita/distributed").startWorker]) {
        await start(options).catch((error) => console.log(error.code, error.message));
      }
    });`;
  const { stdout } = spawnSync(process.execPath, ["-e", script], { cwd: project, encoding: "utf8", env: {} });
  expect(stdout).toMatch(/^(UNSUPPORTED_HOST .* Run: npm install bullmq ioredis\n){2}$/);
});

describe.skipIf(!hasRedis)("partita cluster --redis", () => {
  const cluster = useCluster();
  const rows = overlapping(400, 2, (value) => Math.round(100 * value) / 100);
  const csv = (header, part) => `${header}\n${part.join("\n")}\n`;
  const launch = (words, redis = cluster.redis) =>
    launchPartita(["cluster", ...words.split(" "), "--redis", redis], { cwd: cluster.root });

  beforeAll(() => {
    cluster.write("a.csv", csv("x,y", rows.slice(0, 150)));
    cluster.write("b.csv", csv("x,y", rows.slice(150)));
    cluster.write("start.csv", csv("x,y", rows.slice(0, 3)));
    cluster.write("turned.csv", csv("y,x", rows.slice(0, 3)));
    cluster.write("places.csv", csv("lat,lon", rows));
  });

  test("writes the labels and the model of one machine", async () => {
    const { status, output } = await launch("a.csv b.csv --init start.csv --labels out --save-model model.json").ended;
    const { labels, centroids } = kmeansSync(rows, 3, { init: rows.slice(0, 3) });
    expect(output).toMatch(/^step 1, 0 of 2 shards, 1 worker$.*^Input +2 shards: 400 rows of 2 columns$/ms);
    expect(status).toBe(0);
    expect(cluster.readLabels("out")).toEqual([...labels]);
    const model = parseModel(readFileSync(join(cluster.root, "model.json"), "utf8"));
    expect(model).toEqual({ metric: "euclidean", columns: ["x", "y"], centroids });
  });

  test.each([
    ["a.csv --init turned.csv", "turned.csv: its columns are y, x, and the shards' are x, y"],
    ["places.csv -k 2 --metric geographic", "takes the longitude first"],
  ])("refuses columns in another order: %s", async (words, message) => {
    expect((await launch(words).ended).output).toContain(message);
  });

  test("says that no worker is alive, and at Ctrl-C leaves no key", async () => {
    const coordinator = launch("a.csv -k 2", `${cluster.redis}/1`);
    await coordinator.says("no worker is alive");
    expect(await coordinator.stop("SIGINT")).toMatchObject({ signal: "SIGINT" });
    expect(await cluster.withClient((client) => client.info("keyspace"))).not.toContain("keys=");
  });

  test("a worker ends well at Ctrl-C", async () => {
    expect(await cluster.workers[0].stop("SIGINT")).toMatchObject({ status: 0 });
  });
});

describe.skipIf(!hasRedis || !hasOpenSsl)("over TLS, with a password", () => {
  const PASSWORD = "hush/hush";
  let folder, server, env;
  const urlWith = (password) => `rediss://:${encodeURIComponent(password)}@127.0.0.1:${server.port}`;

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "partita-tls-"));
    const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem";
    const names = "-subj /CN=test -addext subjectAltName=IP:127.0.0.1";
    spawnSync("openssl", `${request} ${names}`.split(" "), { cwd: folder });
    const [key, certificate] = [join(folder, "key.pem"), join(folder, "cert.pem")];
    env = { NODE_EXTRA_CA_CERTS: certificate };
    server = await launchRedis((port) => [
      ...["--port", "0", "--tls-port", `${port}`, "--tls-auth-clients", "no", "--requirepass", PASSWORD],
      ...["--tls-key-file", key, "--tls-cert-file", certificate],
    ]);
  });
  afterAll(async () => {
    await server.remove();
    rmSync(folder, { recursive: true });
  });

  test("a run succeeds, and nothing prints the password", async () => {
    const root = join(PROJECT, "examples");
    const worker = await launchWorker(urlWith(PASSWORD), root, [], { env });
    onTestFinished(() => worker.stop());
    const [good, wrong, untrusted] = await Promise.all([
      launchPartita(["cluster", "blobs.csv", "-k", "5", "--redis", urlWith(PASSWORD)], { env }).ended,
      launchPartita(["worker", "--root", root, "--redis", urlWith("hush")], { env }).ended,
      launchPartita(["worker", "--root", root, "--redis", urlWith(PASSWORD)], { env: {} }).ended,
    ]);
    expect(good).toMatchObject({ status: 0, output: expect.stringContaining("5 by k-means") });
    expect(wrong).toMatchObject({ status: 1, output: expect.stringContaining("WRONGPASS") });
    expect(untrusted).toMatchObject({ status: 1, output: expect.stringContaining("certificate") });
    await server.kill();
    await worker.says("lost Redis");
    expect(await worker.stop("SIGTERM")).toMatchObject({ status: 0 });
    expect([good, wrong, untrusted, worker].map(({ output }) => output).join()).not.toContain("hush");
  });
});
