// The words that set each group's texts apart, and the phrases in which they stand.

import type { Job, Steps } from "../../runtime/job.js";
import { functionWordsOf } from "../cells/function-words.js";
import { countTerms, HIRAGANA, isUnspaced, splitWords } from "../cells/terms.js";
import { compareTexts } from "../cells/text.js";
import { forEach, TEXT_COST } from "../convert.js";
import type { TextColumn } from "../frame.js";
import { type Group, roundEffect } from "./groups.js";

export interface Topic {
  /** Content words, the most distinctive first. */
  words: string[];
  /** Those words in their usual phrases, with the effect of each. No word stands in two. */
  phrases: [text: string, effect: number][];
}

type WordTest = (word: string) => boolean;

const MOST_WORDS = 8;
/** A text's subject shows in its first page. */
const READ_LETTERS = 2000;
const LONGEST_PHRASE = 4;
/** A word is given in a phrase that this share of its texts has. */
const USUAL_SHARE = 0.4;
/** A word counts as this part of the best at least, since "card" alone names nothing where many groups are about cards. */
const LEAST_PART = 0.4;
/** These may end a phrase, as in "top up". */
const PARTICLES = ["up", "out", "off", "down", "back"];

/** Whether two words are likely forms of one, as "arrive" and "arrived" are. */
function areAlike(first: string, second: string): boolean {
  const stem = Math.max(Math.min(first.length, second.length) - 1, 4, Math.max(first.length, second.length) - 4);
  return (
    first === second ||
    `${first}s` === second ||
    first === `${second}s` ||
    (first.length >= stem && first.slice(0, stem) === second.slice(0, stem))
  );
}

/** The phrase with most content words that is usual around a word. Where there are spaces, it may hold one function word. */
function extend(word: string, texts: string[][], isContent: WordTest, isNew: WordTest): string[] {
  const found = texts.filter((text) => text.includes(word));
  const lists = found.map((text) => {
    const [at, phrases] = [text.indexOf(word), new Set<string>()];
    for (let first = Math.max(at - LONGEST_PHRASE + 1, 0); first <= at; first++) {
      for (let last = at; last < Math.min(first + LONGEST_PHRASE, text.length) && isContent(text[first]); last++) {
        const phrase = text.slice(first, last + 1);
        const isWhole = isContent(text[last]) || (PARTICLES.includes(text[last]) && isContent(text[last - 1]));
        const joints = phrase.filter((each) => !isContent(each));
        if (isWhole && joints.length < 2 && !joints.some((each) => !each || isUnspaced(each)))
          phrases.add(phrase.join(" "));
      }
    }
    return phrases;
  });
  const lengthOf = (phrase: string): number => phrase.split(" ").length;
  const [[best] = [word]] = [...countTerms(lists)]
    .filter(([phrase, count]) => count >= Math.max(USUAL_SHARE * found.length, 2) && phrase.split(" ").every(isNew))
    .sort(
      (first, second) =>
        lengthOf(second[0]) - lengthOf(first[0]) || second[1] - first[1] || compareTexts(first[0], second[0]),
    );
  return best.split(" ");
}

function phrasesOf(ranked: [string, number][], texts: string[][], isContent: WordTest): Topic["phrases"] {
  const phrases: Topic["phrases"] = [];
  const taken: string[] = [];
  const isNew = (word: string): boolean => !taken.some((other) => areAlike(word, other));
  for (const [word, effect] of ranked) {
    if (!isNew(word)) continue;
    const phrase = extend(word, texts, isContent, isNew);
    taken.push(...phrase.filter(isContent));
    phrases.push([phrase.join(phrase.every(isUnspaced) ? "" : " "), Math.max(effect, LEAST_PART * ranked[0][1])]);
  }
  return phrases;
}

/** Makes a function that gives a row's words. It splits each row once, however many groupings are described. */
export function wordReader(columns: TextColumn[]): (row: number) => string[] {
  const known = new Map<number, string[]>();
  return (row) => {
    const textOf = ({ codes, dictionary }: TextColumn): string => dictionary[codes[row]]?.slice(0, READ_LETTERS) ?? "";
    const words = known.get(row) ?? splitWords(columns.map(textOf).join(". "));
    known.set(row, words);
    return words;
  };
}

/** For each group, the content words whose share of its rows most exceeds their share of the other rows. */
export function* findTopics(job: Job, wordsAt: (row: number) => string[], groups: Group[]): Steps<Topic[]> {
  const counts: Map<string, number>[] = [];
  const totals = new Map<string, number>();
  let [allWeight, allRows] = [0, 0];
  for (const { rows, sample, weight } of groups) {
    const lists: Set<string>[] = [];
    yield* forEach(job, sample.length, 16 * TEXT_COST, (place) => lists.push(new Set(wordsAt(sample[place]))));
    const own = countTerms(lists);
    for (const [word, count] of own) totals.set(word, (totals.get(word) ?? 0) + (count * weight) / sample.length);
    counts.push(own);
    [allWeight, allRows] = [allWeight + weight, allRows + rows.length];
    if (job.isPauseDue()) yield;
  }
  const functionWords = functionWordsOf(totals);
  const isContent = (word: string): boolean => !!word && !functionWords.has(word) && !HIRAGANA.test(word);
  const topics: Topic[] = [];
  for (const [group, { rows, sample, weight }] of groups.entries()) {
    const judged = Math.min(sample.length, rows.length);
    const ranked = [...counts[group]]
      .flatMap(([word, count]): [string, number][] => {
        const share = count / sample.length;
        const overall = (totals.get(word) as number) / allWeight;
        const rest = (overall * allWeight - share * weight) / (allWeight - weight);
        // Three standard errors, since many words are tried; a word that half of a small group has, and no other row, passes.
        const chance = 3 * Math.sqrt(Math.max(overall * (1 - overall), 0) * (1 / judged + 1 / (allRows - rows.length)));
        const isMarked =
          share * judged > 1.5 && share > 2 * rest && share - rest >= Math.max(0.03, Math.min(chance, 0.5));
        return isMarked && isContent(word) ? [[word, roundEffect(share - rest)]] : [];
      })
      .sort((first, second) => second[1] - first[1] || compareTexts(first[0], second[0]))
      .slice(0, MOST_WORDS);
    topics.push({ words: ranked.map(([word]) => word), phrases: phrasesOf(ranked, sample.map(wordsAt), isContent) });
    if (job.isPauseDue()) yield;
  }
  return topics;
}
