// What the name of a column says of it. Names are matched as lower-case words, without any remark in brackets.

import { anyOf } from "../cells/text.js";

const ID = anyOf(
  /id .*|(.* )?(id|uuid|guid)/,
  /(user|customer|client|member|respondent|employee|student|item|product|order|invoice|account|patient|row|object|stock) ?(id|no|nr|num|number|code)/,
  /sampleid|index level \d+|unnamed \d+( \d+)?/,
  /(.* )?((zip|post|postal) ?code|zip|plz|fips)|(tele)?phone( number| no)?|ssn|isbn|sku/,
);
const ANSWER =
  /^((true|real|actual|class|cluster) )?(class|label|cluster|species|ground truth)( (\d+|k\d+|no|number))?$/;

const PATTERNS = {
  id: ID,
  /** Likely a code, whatever its values. */
  code: anyOf(ID, /(.* )?(id|key|code|phone|telephone|tel|fax|ssn|sku|isbn|ean)( number| no)?|index/),
  /** Likely a code if no value repeats. */
  serial: anyOf(/(.* )?(index|idx|serial|no|nr|num|number|row|rownames|[a-z]*(user|order|customer)id)|/),
  /** Likely a code if its values are long. */
  reference: /\b(account|acct|card|ref|reference|mobile|cell|contact|barcode|upc|imei|iban|ticket|tracking)$/,
  rowNumber: anyOf(
    /#|№|n|no|nr|num|number|index|idx|key|serial|seq|obs/,
    /(row|line|record|case|serial|sample|s|sr|sl) ?(no|nr|num|number|index)?/,
  ),
  /** A column that counts the rows may be the axis of a series, or be named as one feature among others. */
  axis: anyOf(
    /([a-hj-z]|feature|col|column|dim|var|value) ?\d*/,
    /(.* )?(time|year|month|week|day|hour|minute|second|age|step|position|depth|size|count|rank)s?/,
  ),
  amount:
    /\b(amount|revenue|sales|income|profit|cost|price|value|total|budget|assets|cap|gdp|turnover|umsatz|volume|population|size|bytes|views|count)s?\b/,
  /** What adds up to a total that matters, unless the name makes it a mean or a rate; and of that, money. */
  total:
    /^(?!.*\b(mean|avg|average|rate|ratio|per|percent|pct|prc|frequency|limit|unit|min|max|minimum|maximum|days|cholesterol|fer)\b).*\b(amount|amt|mnt|revenue|sales|profit|cost|monetary|spend|spent|spending|purchases|payments|turnover|total bill|tip|population|quantity|orders|sum)s?\b/,
  money:
    /^mnt |^(?!num ).*\b(amount|amt|revenue|sales|monetary|spend|spent|spending|purchases|turnover|bill)s?( sum)?$/,
  answer: ANSWER,
  /** These also name measurements, so the values must look like classes as well. */
  maybeAnswer: /^(real|true|truth|actual|target|outcome|group|category|type|classes|y true|(.* )?(label|cluster)s?)$/,
  date: /(^| )(date|datum|fecha|timestamp|datetime)$|^date of |^(created|updated) at$/,
  /** Likely a date if its values lie where dates would. */
  maybeDate:
    /((?<!candi|man|vali)date|datum)\b|\b(fecha|timestamp|datetime|time|day|epoch|ts|dob|born|birthday|joined|created|updated|since|signup|expiry)\b| (at|on)$/,
  /** A quantity, though it speaks of time. */
  rate: /\b(per|rate|response|to date)\b/,
  /** Worth a warning if its values lie where dates would. */
  event: /(^| )(day|time|since|when|start|end|at|on|\p{L}{3,}ed|signup|dob|born|due|expiry)( |$)/u,
  partOfDate: /^(day|weekday|week|month|quarter|day of \w+)$/,
  /** What `aggregate` makes of a quantity that does not add up, or of a part of a date. */
  senseless: anyOf(
    /(.* )?(unit ?price|discount|rate|ratio|percent|pct|age|rating|score|lat|lon|lng|latitude|longitude) sum/,
    /(year|quarter|month|week|weekday|day|day of \w+|hour) (sum|mean)/,
  ),
  items: /(^| )(items|products|tags|basket|cart|skus|ids|genres|categories|keywords|labels|interests|skills|channels)$/,
  /** Who answered a survey and how, as against what they answered. */
  background: anyOf(
    /(\w+ ){0,3}(age|gender|sex|female|male|educ|education|income|region|race|ethnicity|marital|married|occupation)( \w+){0,2}/,
    /(\w+ ){0,2}(children|kids|siblings|household|hh|hhold|height|weight|wt|wgt|birth|born|tenure|salary)( \w+)?/,
    /(\w+ )?(country|state|city|town|location|language|employment|employed|wave|device|department)( \w+)?/,
    /how (old|tall) .*|.*\b(household|your) (income|age|gender|education)\b.*|(age|educ|race|region|kids|income) ?\d/,
    /(\w+ ){0,2}(secs|seconds|minutes|mins|duration|progress|finished|loi|time taken|time spent|(start|end) ?(date|time))/,
  ),
  surveyWeight: anyOf(
    /(survey|sample|sampling|design|final|case|person|respondent|p|post ?strat\w*) ?(weight|wt|wgt)s?|wgt/,
  ),
  /** A survey weight if its values lie about 1. */
  maybeWeight: /(^| )(w|wt|wts|wgt|weight|weights)( ?\d*| final)$/,
  /** Those for whom an order file has several rows, and then the orders themselves. */
  owner: anyOf(
    /(customer|cust|client|user|member|buyer|account|household|patient|visitor|donor|player|subscriber) ?(id|no|nr|number|code|key)?|e ?mail/,
  ),
  order: anyOf(/(order|invoice|basket|cart|transaction|receipt|session|visit|bill) ?(id|no|nr|number|code|key)?/),
  angle: /\b(heading|bearing|azimuth|direction|angle|aspect|hue|wind dir|winddir|wdir)( deg| degrees)?$/,
  duration: /\b(duration|length|elapsed|pace|lap|runtime)\b/,
};

export type Meaning = keyof typeof PATTERNS;

const nameWords = (name: string): string =>
  name
    .slice(0, 200)
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .replace(/(?<=.)[([].*/, "")
    .replace(/(?<=\p{L}) ?[#№]\s*$/u, " number")
    .replace(/[^\p{L}\p{N}#№]+/gu, " ")
    .trim();

export const isNamedAs = (name: string, meaning: Meaning): boolean => PATTERNS[meaning].test(nameWords(name));

/** Whether a name such as `sales per day`, `kcal/day` or `time (ms)` is that of a quantity. `sales date` is not. */
export const namesQuantity = (name: string): boolean =>
  /\/ ?day|[([] ?(m?s|secs?|min) ?[)\]]/i.test(name) ||
  (isNamedAs(name, "date")
    ? isNamedAs(name, "amount") && isNamedAs(name, "rate")
    : (["amount", "rate", "duration"] as const).some((meaning) => isNamedAs(name, meaning)));

/** The places of the columns that `--details` added to a table: `label`, `group` and `strength`, side by side. */
export function findOwnOutput(names: string[], isShare: (place: number) => boolean): number[] {
  const added = [/^label(_\d+)?$/, /^group(_\d+)?$/, /^strength(_\d+)?$/];
  return names.flatMap((_, first) =>
    added.every((name, offset) => name.test(names[first + offset])) && isShare(first + 2)
      ? [first, first + 1, first + 2]
      : [],
  );
}
