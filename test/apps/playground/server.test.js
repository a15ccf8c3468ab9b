import { once } from "node:events";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll, expect, test } from "vitest";
import { partita } from "../../support/cli.js";
import { startPlayground } from "./serve.js";

let server;
beforeAll(async () => {
  server = await startPlayground();
});
afterAll(() => server.end());

/** Unlike `fetch`, it sends the path as it is written. */
async function send(path, method = "GET") {
  const { hostname, port } = server.address;
  const [response] = await once(request({ hostname, port, path, method }).end(), "response");
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

test("it serves the page and all that the page names on 127.0.0.1, isolated and with no way out", async () => {
  expect(server.address.hostname).toBe("127.0.0.1");
  const named = [...(await send("/")).body.matchAll(/(?:src|href)="([^"]*)"/g)].map(([, name]) => `/${name}`);
  expect(named).toContain("/page.js");
  for (const path of ["/?query", "/worker.js", ...named]) {
    expect(await send(path), path).toMatchObject({
      status: 200,
      headers: {
        "cross-origin-opener-policy": "same-origin",
        "cross-origin-embedder-policy": "require-corp",
        "content-security-policy": expect.stringMatching(/^default-src 'none';(?!.*connect-src)/),
      },
    });
  }
});

test.each([
  "/package.json",
  "/../../package.json",
  "/%2e%2e/node/cli.js",
  "/..\\partita.wasm",
  "//page.js",
  "/%",
  "/constructor",
])("it does not give out %s", async (path) =>
  expect(await send(path)).toMatchObject({ status: 404, body: "Not found\n" }),
);

test("it takes nothing in", async () => expect(await send("/", "POST")).toMatchObject({ status: 405 }));

test("a port that is taken, or is none, gets a clear error", () => {
  const { port } = server.address;
  expect(partita(`playground --port ${port}`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`port ${port}: it is in use`),
  });
  expect(partita("playground --port 70000")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("at most 65535"),
  });
});
