// Free text, or a set of many items, as a short vector: latent semantic analysis of TF-IDF weights (Deerwester and
// others, 1990). A row's vector is the sum of its terms', at length 1.

import { logarithm } from "../../math/logarithm.js";
import { Random } from "../../math/random.js";
import { dot } from "../../math/rows.js";
import type { Job, Steps } from "../../runtime/job.js";
import { functionWordsOf } from "../cells/function-words.js";
import { countTerms, termsOf } from "../cells/terms.js";
import { compareTexts } from "../cells/text.js";
import { forEach, TEXT_COST } from "../convert.js";

/** These two bound a saved model's share at about 300 KB. */
const MOST_WORDS = 1500;
const MOST_AXES = 24;
/** Baskets keep this many axes at least, and any that gain this many times as much as chance. */
const LEAST_AXES = 2;
const BEYOND_CHANCE = 1.1;
/** Only the span of the axes matters, and it settles long before each axis does. */
const ITERATIONS = 8;

/** Scales a vector to length 1. One with no length becomes NaN. */
export function normalize(vector: Float64Array): void {
  const length = Math.sqrt(dot(vector, vector));
  for (let place = 0; place < vector.length; place++) vector[place] /= length;
}

/** XᵀX times an axis, where X holds each document's weights at length 1. */
function multiply(documents: Int32Array[], weights: Float64Array, axis: Float64Array): Float64Array {
  const image = new Float64Array(axis.length);
  for (const terms of documents) {
    let [score, square] = [0, 0];
    for (let at = 0; at < terms.length; at++) {
      score += weights[terms[at]] * axis[terms[at]];
      square += weights[terms[at]] * weights[terms[at]];
    }
    for (let at = 0; at < terms.length; at++) image[terms[at]] += (score / square) * weights[terms[at]];
  }
  return image;
}

interface Axes {
  /** Each term's inverse document frequency. */
  weights: Float64Array;
  axes: Float64Array[];
  /** The squares of their singular values. */
  gains: number[];
}

/** By subspace iteration. A document lists its terms by their numbers. */
function* findAxes(job: Job, documents: Int32Array[], termCount: number, wanted: number): Steps<Axes> {
  const counts = new Float64Array(termCount);
  for (const terms of documents) for (const term of terms) counts[term]++;
  const weights = counts.map((count) => count && logarithm(1 + documents.length / count));
  const random = new Random(0);
  const length = Math.min(wanted, termCount, Math.ceil(Math.sqrt(documents.length)));
  let axes: Float64Array[] = Array.from({ length }, () => counts.map(() => random.uniform() - 0.5));
  let gains: number[] = [];
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const next: Float64Array[] = [];
    gains = [];
    for (const axis of axes) {
      const image = multiply(documents, weights, axis);
      for (const other of next) {
        const overlap = dot(image, other);
        for (let term = 0; term < image.length; term++) image[term] -= overlap * other[term];
      }
      const gain = Math.sqrt(dot(image, image));
      // Less is the rounding of an axis that the documents do not span.
      if (gain < 1e-9) continue;
      normalize(image);
      next.push(image);
      gains.push(gain);
      if (job.isPauseDue()) yield;
    }
    axes = next;
  }
  return { weights, axes, gains };
}

/** Weighting each axis by its singular value lets the topics outweigh the choice of words within one. */
const vectorsOf = ({ weights, axes, gains }: Axes): number[][] =>
  Array.from(weights, (weight, term) =>
    axes.map((axis, place) => Math.round(1e4 * weight * axis[term] * Math.sqrt(gains[place] / gains[0])) / 1e4 + 0),
  );

/**
 * A vector for each item of some baskets. An axis is kept only if it beats what the items give when they are dealt out at
 * random (Horn's parallel analysis): the others are single popular items, and would each make a group.
 */
export function* fitItemVectors(job: Job, baskets: Int32Array[], itemCount: number): Steps<number[][]> {
  const found = yield* findAxes(job, baskets, itemCount, MOST_AXES);
  const pile = Int32Array.from(baskets.flatMap((items) => [...items]));
  const random = new Random(1);
  for (let at = 1; at < pile.length; at++) {
    const other = random.below(at + 1);
    [pile[at], pile[other]] = [pile[other], pile[at]];
  }
  let dealt = 0;
  const shuffled = baskets.map(({ length }) => {
    dealt += length;
    return Int32Array.from(new Set(pile.subarray(dealt - length, dealt)));
  });
  // The first axis of either is the items' popularity.
  const [, chance = 0] = (yield* findAxes(job, shuffled, itemCount, 3)).gains;
  const kept = Math.max(found.gains.findLastIndex((gain) => gain > BEYOND_CHANCE * chance) + 1, LEAST_AXES);
  return vectorsOf({ ...found, axes: found.axes.slice(0, kept) });
}

/** The content words that recur in some texts, and a vector for each. */
export function* fitWordVectors(job: Job, texts: string[]): Steps<{ words: string[]; vectors: number[][] }> {
  const lists: string[][] = [];
  yield* forEach(job, texts.length, 16 * TEXT_COST, (place) => lists.push(termsOf(texts[place])));
  const counts = countTerms(lists);
  const functionWords = functionWordsOf(counts);
  const words = [...counts]
    .filter(([word, count]) => count > 1 && count < texts.length && !functionWords.has(word))
    .sort((first, second) => second[1] - first[1] || compareTexts(first[0], second[0]))
    .slice(0, MOST_WORDS)
    .map(([word]) => word);
  const places = new Map(words.map((word, place) => [word, place]));
  const documents = lists.map((list) => Int32Array.from(list.flatMap((word) => places.get(word) ?? [])));
  return { words, vectors: vectorsOf(yield* findAxes(job, documents, words.length, MOST_AXES)) };
}
