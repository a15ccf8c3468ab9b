// The terms by which texts are compared, and the words by which they are described.

import { wordsOf } from "./text.js";

/** Scripts that put no spaces between words. */
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ー\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const UNSPACED_RUN = new RegExp(`[${UNSPACED}]+`, "gu");
const HAS_UNSPACED = new RegExp(`[${UNSPACED}]`, "u");
/** A word, or a mark that ends a phrase. Single letters and digits end one too. */
const TOKEN = new RegExp(`[${UNSPACED}]+|(?:(?![${UNSPACED}])[\\p{L}\\p{M}]){2,}|[^\\s-]`, "gu");
/** In Japanese these spell endings and particles. */
export const HIRAGANA = /^\p{sc=Hiragana}+$/u;

export const isUnspaced = (text: string): boolean => HAS_UNSPACED.test(text);

/** The letters of a usual word: two in Chinese and Japanese, and four in the alphabets of South-East Asia. */
const wordLength = (run: string): number => (run.charCodeAt(0) < 0x2000 ? 4 : 2);

function ngramsOf(run: string): string[] {
  const [letters, length] = [[...run], wordLength(run)];
  const count = Math.max(letters.length - length + 1, 1);
  const ngrams = Array.from({ length: count }, (_, first) => letters.slice(first, first + length).join(""));
  return ngrams.filter((ngram) => !HIRAGANA.test(ngram));
}

/** A text's different words, with runs of letters for those that no spaces show. They are the same on every host. */
export function termsOf(text: string): string[] {
  if (!isUnspaced(text)) return [...new Set(wordsOf(text))];
  return [
    ...new Set([...wordsOf(text.replace(UNSPACED_RUN, " ")), ...(text.match(UNSPACED_RUN) ?? []).flatMap(ngramsOf)]),
  ];
}

/** About how many words a text has. */
export function countWords(text: string): number {
  if (!isUnspaced(text)) return /\s/.test(text) ? wordsOf(text).length : 1;
  const runs = text.match(UNSPACED_RUN) as string[];
  return runs.reduce(
    (count, run) => count + run.length / wordLength(run),
    wordsOf(text.replace(UNSPACED_RUN, " ")).length,
  );
}

let segmenter: Intl.Segmenter | undefined;

/** The host's dictionary finds the words of a run. Without one, its runs of letters stand for them, each apart. */
function segment(run: string): string[] {
  if (!Intl.Segmenter) return ngramsOf(run).flatMap((ngram) => [ngram, ""]);
  segmenter ??= new Intl.Segmenter("und", { granularity: "word" });
  return Array.from(segmenter.segment(run), (part) => part.segment);
}

/** A text's words in order and in lower case, with "" wherever a phrase cannot go on. */
export function splitWords(text: string): string[] {
  const tokens = text.toLowerCase().match(TOKEN) ?? [];
  return tokens.flatMap((token) => (isUnspaced(token) ? segment(token) : /^\p{L}./u.test(token) ? token : ""));
}

/** The number of lists in which each term stands. */
export function countTerms(lists: Iterable<string>[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const list of lists) for (const term of list) counts.set(term, (counts.get(term) ?? 0) + 1);
  return counts;
}
