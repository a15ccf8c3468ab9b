// Generated data whose number of groups is known, in families that stress different parts of `cluster(data, "auto")`.
import { createRandom } from "../support/generate.mjs";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const distance = (first, second) => Math.hypot(...first.map((value, column) => value - second[column]));

function createDraws(seed) {
  const random = createRandom(seed);
  const between = (least, most) => least * (most / least) ** random.uniform();
  const whole = (least, most) => Math.floor(between(least, most + 1));
  const pick = (...choices) => choices[random.below(choices.length)];

  const cloud = (rows, columns, cell = pick(random.normal, random.uniform)) => times(rows, () => times(columns, cell));

  /** Normal groups. Each is put `gap` mean standard deviations from an earlier one, and no nearer to any other. */
  function groups({ k, columns, gap, size, spread = () => 1 }) {
    const placed = [{ centre: times(columns, () => 0), deviation: spread() }];
    while (placed.length < k) {
      const deviation = spread();
      const gapTo = (other) => (gap * (deviation + other.deviation)) / 2;
      const parent = pick(...placed);
      const direction = times(columns, random.normal);
      const step = (gapTo(parent) * between(1, 1.3)) / Math.hypot(...direction);
      const centre = parent.centre.map((value, column) => value + step * direction[column]);
      if (placed.every((other) => distance(centre, other.centre) >= gapTo(other))) placed.push({ centre, deviation });
    }
    const rowsOf = ({ centre, deviation }) => {
      const deviations = centre.map(() => deviation * between(0.8, 1.25));
      return times(size(), () => centre.map((value, column) => value + deviations[column] * random.normal()));
    };
    return { k, rows: placed.flatMap(rowsOf) };
  }
  return { ...random, between, whole, pick, cloud, groups };
}

const one = (rows) => ({ k: 1, rows });
const rounded = ({ k, rows }, step) => ({ k, rows: rows.map((row) => row.map((value) => Math.round(value / step))) });
const repeated = ({ k, rows }, copies) => ({ k, rows: times(copies, () => rows).flat() });

/** Each family draws `{ rows, k }`, and perhaps `options`. Those of one group measure the false alarms. */
export const FAMILIES = {
  "One cloud, 5 to 30 rows": ({ cloud, whole, pick }) => one(cloud(whole(5, 30), pick(1, 2, 3, 10, 100))),
  "One cloud, 30 to 400 rows": ({ cloud, whole, pick }) => one(cloud(whole(30, 400), pick(1, 2, 3, 10))),
  "One cloud, nearly on a line": ({ cloud, whole, between, normal, uniform }) => {
    const [noise, columns] = [between(0.001, 0.2), whole(2, 30)];
    return one(cloud(whole(50, 400), 1, uniform).map(([along]) => times(columns, () => along + noise * normal())));
  },
  "One cloud, skewed": ({ cloud, whole, normal }) =>
    one(cloud(whole(30, 300), whole(1, 4), () => Math.exp(normal() / 2))),
  "One cloud, rounded": ({ cloud, whole, between, normal }) =>
    rounded(one(cloud(whole(60, 300), whole(1, 2), normal)), between(0.1, 1)),
  "Groups of 2 to 6 rows": ({ groups, whole, between }) =>
    groups({ k: whole(2, 8), columns: whole(1, 4), gap: between(8, 30), size: () => whole(2, 6) }),
  "Groups of 7 to 20 rows": ({ groups, whole, between }) =>
    groups({ k: whole(2, 12), columns: whole(1, 8), gap: between(5, 10), size: () => whole(7, 20) }),
  "Groups that touch": ({ groups, whole, between }) =>
    groups({ k: whole(2, 10), columns: whole(2, 5), gap: between(3.5, 5), size: () => whole(30, 80) }),
  "Two unequal groups that touch": ({ groups, whole, between }) => {
    const [size, spread] = [() => whole(10, 120), () => between(1, 2.5)];
    return groups({ k: 2, columns: whole(1, 4), gap: between(3.5, 5), size, spread });
  },
  "A few rows far from a long group": ({ cloud, whole, between }) => {
    const [columns, length] = [whole(2, 5), between(2, 4)];
    const long = cloud(whole(60, 150), columns).map(([first, ...rest]) => [length * first, ...rest]);
    const far = between(9, 14);
    return { k: 2, rows: [...long, ...cloud(whole(5, 8), columns).map(([a, b, ...rest]) => [a, b + far, ...rest])] };
  },
  "Many small groups": ({ groups, whole, between }) =>
    groups({ k: whole(12, 30), columns: whole(2, 10), gap: between(5, 9), size: () => whole(7, 20) }),
  "Unequal groups": ({ groups, whole, between }) => {
    const [size, spread] = [() => whole(15, 100), () => between(1, 2)];
    return groups({ k: whole(3, 7), columns: whole(2, 3), gap: between(4, 7), size, spread });
  },
  "Few rows, many columns": ({ groups, whole, between }) => {
    const columns = whole(30, 200);
    return groups({ k: whole(2, 5), columns, gap: between(1, 2) * Math.sqrt(2 * columns), size: () => whole(3, 20) });
  },
  "Groups, rounded or repeated": ({ groups, whole, between, pick }) => {
    const plain = (size) => groups({ k: whole(2, 4), columns: whole(1, 2), gap: between(15, 40), size });
    return pick(true, false)
      ? rounded(
          plain(() => whole(30, 150)),
          between(0.5, 2),
        )
      : repeated(
          plain(() => whole(3, 10)),
          whole(2, 5),
        );
  },
  "A few values, repeated": ({ cloud, whole }) => {
    const k = whole(2, 10);
    return repeated({ k, rows: cloud(k, whole(1, 3)) }, whole(4, 30));
  },
  "Groups and far outliers": ({ groups, whole, normal }) => {
    const { k, rows } = groups({ k: whole(2, 5), columns: 2, gap: 12, size: () => whole(12, 40) });
    const outliers = times(whole(1, 2), () => times(2, () => 1e4 * normal()));
    return { k: k + outliers.length, rows: [...rows, ...outliers] };
  },
};

export const drawSets = (family, count, firstSeed) =>
  times(count, (index) => FAMILIES[family](createDraws(firstSeed + index)));
