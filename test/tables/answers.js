// Generated surveys and order lines, whose group is the row's or the customer's number modulo k.
import { adjustedRandIndex } from "../../src/scores/index.js";
import { table } from "./support.js";

export const AGREEMENT = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"];

export const mapValues = (record, change) =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));

export const agreementWith = (labels, k) =>
  adjustedRandIndex(
    labels,
    labels.map((_, row) => row % k),
  );

/** Nine items from 1 to 5. Each group rates its own third of them high. */
export const ratings = (count) =>
  table(count, (row, noise) => {
    const rate = (item) => Math.min(Math.max(Math.round((item % 3 === row % 3 ? 4.5 : 1.8) + 0.6 * noise()), 1), 5);
    return Object.fromEntries(Array.from({ length: 9 }, (_, item) => [`q${item + 1}`, rate(item)]));
  });

export const CHANNELS = ["Email", "SMS", "Post", "Phone", "TV", "Radio", "Web", "App", "Print"];

/** Each row's channels. */
export const choices = (count) =>
  table(count, (row, _, uniform) => CHANNELS.filter((_, place) => uniform() < (place % 3 === row % 3 ? 0.9 : 0.05)));

const DAY = 86_400_000;

/** Lapsed customers with a few small orders, regular ones, and recent ones with large orders. */
export const orders = (customers, start = Date.UTC(2024, 0, 1)) =>
  table(customers, (customer, noise, uniform) => {
    const [count, first, days, amount] = [
      [3, 0, 80, 15],
      [20, 0, 360, 40],
      [6, 290, 70, 400],
    ][customer % 3];
    return Array.from({ length: count + Math.floor((count / 2) * uniform()) }, () => ({
      customer_id: `C${customer}`,
      date: new Date(start + DAY * Math.floor(first + days * uniform())).toJSON().slice(0, 10),
      amount: Math.round(100 * amount * Math.exp(0.2 * noise())) / 100,
      product: ["tea", "coffee", "cake", "bread"][Math.floor(4 * uniform())],
    }));
  }).flat();
