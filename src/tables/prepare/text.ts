// Free text as a short vector: latent semantic analysis of TF-IDF weights (Deerwester and others, 1990).

import { logarithm } from "../../math/logarithm.js";
import { Random } from "../../math/random.js";
import { dot } from "../../math/rows.js";
import type { Job, Steps } from "../../runtime/job.js";
import { compareTexts, wordsOf } from "../cells/text.js";
import { forEach, TEXT_COST } from "../convert.js";

/** These two bound a saved model's share at about 300 KB. */
const MOST_WORDS = 1500;
const MOST_AXES = 24;
/** Only the span of the axes matters, and it settles long before each axis does. */
const ITERATIONS = 8;
const STOP_WORDS =
  /^(the|an|and|or|but|of|to|in|on|at|by|for|from|with|as|is|are|was|were|be|been|am|it|its|this|that|my|me|we|our|you|your|he|she|they|do|does|did|have|has|had|can|will|would|if|so|there)$/;

/** The different words of a text, less the commonest of English. */
export const termsOf = (text: string): string[] => [...new Set(wordsOf(text))].filter((word) => !STOP_WORDS.test(word));

/** The number of lists in which each word stands. */
export function countTerms(lists: string[][]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const list of lists) for (const word of list) counts.set(word, (counts.get(word) ?? 0) + 1);
  return counts;
}

/** Scales a vector to length 1. One with no length becomes NaN. */
export function normalize(vector: Float64Array): void {
  const length = Math.sqrt(dot(vector, vector));
  for (let place = 0; place < vector.length; place++) vector[place] /= length;
}

/** The words that recur in some texts, and a vector for each. A text's vector is the sum of its words', normalized. */
export function* fitWordVectors(job: Job, texts: string[]): Steps<{ words: string[]; vectors: number[][] }> {
  const lists: string[][] = [];
  yield* forEach(job, texts.length, 16 * TEXT_COST, (place) => lists.push(termsOf(texts[place])));
  const counts = [...countTerms(lists)]
    .filter(([, count]) => count > 1 && count < texts.length)
    .sort((first, second) => second[1] - first[1] || compareTexts(first[0], second[0]))
    .slice(0, MOST_WORDS);
  const places = new Map(counts.map(([word], place) => [word, place]));
  const weights = counts.map(([, count]) => logarithm(1 + texts.length / count));
  const documents = lists.map((list) => list.flatMap((word) => places.get(word) ?? []));
  const squares = documents.map((terms) => terms.reduce((sum, term) => sum + weights[term] * weights[term], 0));

  // Subspace iteration on XᵀX, where X holds each text's weights at length 1.
  const random = new Random(0);
  const length = Math.min(MOST_AXES, counts.length, Math.ceil(Math.sqrt(texts.length)));
  let axes: Float64Array[] = Array.from({ length }, () => Float64Array.from(counts, () => random.uniform() - 0.5));
  let gains: number[] = [];
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const next: Float64Array[] = [];
    gains = [];
    for (const axis of axes) {
      const image = new Float64Array(counts.length);
      documents.forEach((terms, place) => {
        const score = terms.reduce((sum, term) => sum + weights[term] * axis[term], 0) / squares[place];
        for (const term of terms) image[term] += score * weights[term];
      });
      for (const other of next) {
        const overlap = dot(image, other);
        for (let term = 0; term < image.length; term++) image[term] -= overlap * other[term];
      }
      const gain = Math.sqrt(dot(image, image));
      // Less is the rounding of an axis that the texts do not span.
      if (gain < 1e-9) continue;
      normalize(image);
      next.push(image);
      gains.push(gain);
      if (job.isPauseDue()) yield;
    }
    axes = next;
  }
  // Weighting each axis by its singular value lets the topics outweigh the choice of words within one.
  const vectors = weights.map((weight, term) =>
    axes.map((axis, place) => Math.round(1e4 * weight * axis[term] * Math.sqrt(gains[place] / gains[0])) / 1e4),
  );
  return { words: [...places.keys()], vectors };
}
