// Generated surveys, baskets and order lines, with planted groups.
import { createRandom } from "../support/generate.mjs";

export const AGREEMENT = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"];
const CHANNELS = ["Email", "SMS", "Post", "Phone", "TV", "Radio", "Web", "App", "Print", "Events", "Chat", "Podcast"];

const mapValues = (record, change) =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));

/** Who a respondent is, which has nothing to do with the answers. */
function drawBackground({ uniform, normal, below }) {
  return {
    age: 18 + below(60),
    income: Math.round(4e4 * Math.exp(0.5 * normal())),
    gender: uniform() < 0.5 ? "F" : "M",
    region: ["North", "South", "East", "West"][below(4)],
    education: 1 + below(5),
    children: below(4),
    secs: Math.round(300 * Math.exp(0.4 * normal())),
    wt: Math.round(100 * Math.exp(0.3 * normal())) / 100,
    commute: Math.round(30 + 10 * normal()),
  };
}

/** From 2 to 5 groups, 6 to 21 items on a scale of five, and groups that overlap little or much. */
export function drawSurvey(seed) {
  const random = createRandom(seed);
  const [k, items, count] = [2 + (seed % 4), 6 + random.below(16), [200, 500, 1500][seed % 3]];
  const spread = 0.6 + 0.5 * random.uniform();
  const means = Array.from({ length: k }, () => Array.from({ length: items }, () => 1.3 + 3.4 * random.uniform()));
  const truth = Array.from({ length: count }, () => random.below(k));
  const answer = (mean) => Math.min(Math.max(Math.round(mean + spread * random.normal()), 1), 5);
  const numbers = truth.map((group) =>
    Object.fromEntries(means[group].map((mean, item) => [`q${item + 1}`, answer(mean)])),
  );
  return {
    truth,
    numbers,
    words: numbers.map((record) => mapValues(record, (rank) => AGREEMENT[rank - 1])),
    withBackground: numbers.map((record) => ({ ...drawBackground(random), ...record })),
  };
}

/** Each group favours two or three channels. The same answers are given in four ways. */
export function drawChoices(seed) {
  const random = createRandom(seed);
  const [k, each, count] = [3 + (seed % 2), 2 + (seed % 3 > 0), [300, 1000][(seed >> 1) % 2]];
  const [own, other] = [0.75 + 0.2 * random.uniform(), 0.03 + 0.1 * random.uniform()];
  const channels = CHANNELS.slice(0, k * each);
  const truth = Array.from({ length: count }, () => random.below(k));
  const chosen = truth.map((group) =>
    channels.filter((_, place) => random.uniform() < (place % k === group ? own : other)),
  );
  const booleans = chosen.map((list) =>
    Object.fromEntries(channels.map((channel) => [channel, list.includes(channel)])),
  );
  return {
    truth,
    booleans,
    ticks: booleans.map((record) => mapValues(record, (isChosen) => (isChosen ? 1 : null))),
    lists: chosen.map((list) => ({ channels: list })),
    joined: chosen.map((list) => ({ channels: list.join(";") })),
  };
}

/** Four items in five come from the basket's own group's share of the range, where the first are the commonest. */
export function drawBaskets(count, items, k) {
  const { uniform, below } = createRandom(count);
  const truth = Array.from({ length: count }, () => below(k));
  const draw = (group) => `sku${(uniform() < 0.8 ? group : below(k)) + k * Math.floor((items / k) * uniform() ** 2)}`;
  return {
    truth,
    records: truth.map((group) => ({ basket: Array.from({ length: 3 + below(15) }, () => draw(group)) })),
  };
}

/** CSV text, in the order of the dates, with ten lines for each customer and three for each order. */
export function drawOrders(count) {
  const { uniform, below } = createRandom(count);
  const lines = ["order_id,customer_id,date,product,quantity,amount"];
  for (let order = 1; lines.length <= count; order++) {
    const date = new Date(Date.UTC(2024, 0, 1 + Math.floor((365 * lines.length) / count))).toJSON().slice(0, 10);
    const start = `${order},C${below(count / 10)},${date}`;
    for (let left = 1 + below(5); left > 0 && lines.length <= count; left--) {
      lines.push(`${start},P${below(500)},${1 + below(5)},${(200 * uniform() ** 3).toFixed(2)}`);
    }
  }
  return `${lines.join("\n")}\n`;
}
