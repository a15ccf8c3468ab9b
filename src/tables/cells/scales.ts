// Answers on the usual English rating scales. A level only orders the answers of one scale.

import { anyOf, foldText } from "./text.js";

export interface Rating {
  /** Such as `agree`, for "Strongly disagree" and all that follow. It is "" for an answer that suits many, such as "Neutral". */
  scale: string;
  level: number;
}

const NO_ANSWER = anyOf(
  /(i )?(don'?t|do not) (know|do|use|have)( .*)?|dk|not sure|unsure|can'?t (say|choose)|no (opinion|answer|response)|refused|skipped/,
  /not applicable|does(n'?t| not) apply|(prefer|rather) not to .*|unfamiliar.*/,
);
const NEUTRAL = anyOf(/neutral|undecided|indifferent|neither( .*)?/);

/** The scale of "Never", which suits two others. */
const NEVER = "never";

/** Whether an answer may stand on a scale. */
export const suitsScale = (rating: Rating | undefined, scale: string): boolean =>
  rating?.scale === scale || rating?.scale === "" || (rating?.scale === NEVER && /^(frequency|calendar)$/.test(scale));

/** Scales whose answers are each a word of their own, from the least. */
const LISTED: Record<string, RegExp[]> = {
  frequency: [
    /never(, .*)?/,
    /almost never|hardly ever|very (rarely|seldom)/,
    /rarely|seldom|not (very )?often/,
    /once in a while/,
    /occasionally/,
    /sometimes|some of the time/,
    /(about )?half( of)? the time/,
    /(fairly |quite )?(often|frequently)/,
    /very (often|frequently)/,
    /usually|most of the time/,
    /(almost|nearly) always/,
    /always|all( of)? the time/,
  ].map((pattern) => anyOf(pattern)),
  calendar: [
    /yearly|annually|once (a|per) year( or less)?/,
    /(a few|several) times (a|per) year|less than (once (a|per) month|monthly)/,
    /monthly|once (a|per) month( or less)?/,
    /(a few|several) times (a|per) month/,
    /weekly|once (a|per) week/,
    /(a few|several) times (a|per) week/,
    /daily|every day|once (a|per) day/,
    /(a few|several) times (a|per) day/,
  ].map((pattern) => anyOf(pattern)),
  quality: [
    "terrible|awful",
    "very (poor|bad)",
    "poor|bad",
    "below average",
    "fair",
    "average|ok(ay)?",
    "above average",
  ]
    .concat("good", "very good", "excellent")
    .map((source) => anyOf(new RegExp(source))),
};

/** Words of degree, with the level that each gives a quality. The first that is found counts. */
const DEGREES: [RegExp, number][] = [
  [/\bnot at all\b|\bnot\b(?=.* at all$)/, -6],
  [/\bnot (very|too|so|much|really)\b/, -2],
  [/\bnot\b/, -4],
  [/\b(extremely|completely|totally|entirely|definitely)\b/, 6],
  [/\b(strongly|very( much)?|highly|a lot|a great deal)\b/, 5],
  [/\b(slightly|mildly|a little)\b/, 1],
  [/\b(somewhat|partly|partially|tend to|some)\b/, 2],
  [/\b(moderately|fairly|mostly|rather|quite( a bit)?)\b/, 3],
];
const PLAIN_LEVEL = 4;
const OPPOSITES: Record<string, string> = { difficult: "easy", oppose: "support", negative: "positive", false: "true" };
const NEGATION = /^(dis|un|in(?=accura|approp|effect|frequ|active|conven))/;

/** `3`, `1 - Never`, `(5) Always` or `Always (5)`: the number, and any words. */
export function splitNumbered(text: string): [number | undefined, string] {
  const [, before, words, after] = /^(?:\(?(\d\d?)(?:$| *[-–=:.)] *(?=\p{L})| (?=\()))?(.*?)(?: ?\((\d\d?)\))?$/su.exec(
    text,
  ) as string[];
  return [before === undefined && after === undefined ? undefined : Number(before ?? after), words];
}

/** Whether a cell is such as "Don't know", which has no place on a scale. */
export const isNoAnswer = (text: string): boolean => NO_ANSWER.test(splitNumbered(text)[1].replaceAll("’", "'"));

/** Any single word is a quality's plain degree, so only the company of others shows that it is an answer. */
export function parseRating(text: string): Rating | undefined {
  const words = foldText(splitNumbered(text)[1].replace(/[_-]/g, " ")).replace(/^(yes|no), |[.!]$/g, "");
  if (NEUTRAL.test(words)) return { scale: "", level: 0 };
  for (const [scale, patterns] of Object.entries(LISTED)) {
    const level = patterns.findIndex((pattern) => pattern.test(words));
    // "Never" also begins the calendar's scale, and "Neutral" lies in the middle of any.
    if (level >= 0)
      return { scale: level === 0 && scale === "frequency" ? NEVER : scale, level: level - (patterns.length - 1) / 2 };
  }
  const [degree, level = PLAIN_LEVEL] = DEGREES.find(([pattern]) => pattern.test(words)) ?? [];
  const quality = (degree ? words.replace(degree, "").replace(/ at all$/, "") : words).trim();
  if (!/^[a-z]*$/.test(quality) || !words) return undefined;
  const positive = Object.hasOwn(OPPOSITES, quality) ? OPPOSITES[quality] : quality.replace(NEGATION, "");
  return { scale: positive.replace(/(?<=bl)y$/, "e"), level: positive === quality ? level : -level };
}
