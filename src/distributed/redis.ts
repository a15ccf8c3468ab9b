// The optional packages, and the connections to Redis. No message from here holds the URL's password.
import { isIP } from "node:net";
import type * as BullMQ from "bullmq";
import type { Redis, RedisOptions } from "ioredis";
import { badOption } from "../core/input/invalid.js";
import { type Rule, type Rules, readOptions, rule } from "../core/input/options.js";
import { PartitaError } from "../runtime/errors.js";

/** Shorter than a heartbeat, so that the workers are back together after a restart of Redis. */
const RECONNECT_MILLISECONDS = 250;
/** A server that takes the connection and then says nothing is given up after this long. */
const CONNECT_MILLISECONDS = 15_000;
/** Tidying up waits no longer than this for a Redis or a worker that is not there. */
export const TIDY_MILLISECONDS = 3000;

/** Accepts anything, since a broken rule would quote the value. {@link connect} checks it. */
export const REDIS_URL: Rule = rule("a URL", () => true);

/** `readOptions`, which would quote a URL that was given in the place of the options. */
export function readWithoutUrl<Options>(caller: string, options: Options, rules: Rules<Options>): Options {
  if (typeof options === "string") throw badOption("options must be an object, such as { redis }; received a string");
  return readOptions(caller, options, rules);
}

export interface Connection {
  bullmq: typeof BullMQ;
  redis: Redis;
  /** A second connection, for channels. */
  subscriber: Redis;
  database: number;
  /** The host and the port, for messages. */
  address: string;
  close(): void;
}

function parseUrl(text: unknown): RedisOptions {
  try {
    const { protocol, hostname, port, username, password, pathname, search, hash } = new URL(text as string);
    const host = hostname.replace(/^\[(.*)\]$/, "$1");
    if (/^rediss?:$/.test(protocol) && host && /^\/?\d*$/.test(pathname) && !search && !hash) {
      return {
        host,
        port: Number(port || 6379),
        db: Number(pathname.slice(1)),
        username: decodeURIComponent(username) || undefined,
        password: decodeURIComponent(password) || undefined,
        tls: protocol === "rediss:" ? { servername: isIP(host) ? undefined : host } : undefined,
      };
    }
  } catch {
    // The parser's own error holds the whole URL.
  }
  const form = "redis://[user:password@]host[:port][/database], or rediss://… for TLS";
  throw badOption(`redis must be a URL of the form ${form}. Percent-encode any # / ? or % in the password`);
}

async function loadPackages(): Promise<[typeof BullMQ, { Redis: typeof Redis }]> {
  try {
    return [await import("bullmq"), await import("ioredis")];
  } catch (cause) {
    if (!/MODULE_NOT_FOUND/.test(`${(cause as NodeJS.ErrnoException).code}`)) throw cause;
    const message = "several machines need two more packages beside partita. Run: npm install bullmq ioredis";
    throw new PartitaError("UNSUPPORTED_HOST", message, { cause });
  }
}

/** Waits for some work, but no longer than `milliseconds`, and whether or not it fails. */
export async function settleWithin(milliseconds: number, work: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  await Promise.race([work.catch(() => {}), new Promise((resolve) => (timer = setTimeout(resolve, milliseconds)))]);
  clearTimeout(timer);
}

/** Rejects as soon as the signal aborts. A command to a Redis that is away would wait for its return. */
export function unlessAborted<Result>(signal: AbortSignal | undefined, work: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal?.reason);
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });
}

/** Its listener stays, since later errors only announce another attempt to connect. */
const whenReady = (client: Redis): Promise<void> =>
  new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error("it does not answer")), CONNECT_MILLISECONDS).unref();
    client.once("ready", resolve).on("error", reject);
  });

/** The first attempt must succeed. From then on the connections return by themselves, and commands wait for that. */
export async function connect(url: unknown, signal?: AbortSignal): Promise<Connection> {
  const server = parseUrl(url);
  const [bullmq, { Redis }] = await loadPackages();
  const options = { ...server, maxRetriesPerRequest: null, retryStrategy: () => RECONNECT_MILLISECONDS };
  const [redis, subscriber] = [new Redis(options), new Redis(options)];
  const address = `${server.host}:${server.port}`;
  const close = (): void => {
    redis.disconnect();
    subscriber.disconnect();
  };
  try {
    await unlessAborted(signal, Promise.all([whenReady(redis), whenReady(subscriber)]));
  } catch (error) {
    close();
    signal?.throwIfAborted();
    // The error is no `cause`, since that of a refused login carries the command, password and all.
    const { message, code } = error as NodeJS.ErrnoException;
    const reason = server.password ? message.replaceAll(server.password, "…") : message;
    throw new PartitaError("WORKER_FAILED", `cannot use Redis at ${address}: ${reason || code}`);
  }
  return { bullmq, redis, subscriber, database: server.db as number, address, close };
}
