import { describe, expect, test } from "vitest";
import { assignSync } from "../../src/assignment/assign.js";
import { Random } from "../../src/math/random.js";
import { matrix } from "../support/data.js";
import { expectCertificate } from "./certificate.js";
import { exact, exactTotal, leastTotals } from "./oracle.js";
import { KINDS, METHODS, makeCosts, negated, toEdges } from "./problems.js";

const countPairs = ({ rowToColumn }) => rowToColumn.filter((column) => column >= 0).length;

/** Poses a minimisation as a matrix or as edges, and as it is or as the maximisation of its negative. */
function solvePosed(random, costs, options) {
  const maximize = random.below(2) === 1;
  const cells = maximize ? negated(costs) : costs;
  const input = random.below(2) ? toEdges(cells) : cells;
  const posed = { ...options, maximize };
  if (maximize && options.unmatchedCost !== undefined) posed.unmatchedCost = -options.unmatchedCost;
  const result = assignSync(input, posed);
  expectCertificate(input, posed, result);
  return result;
}

describe.each(Object.keys(KINDS))("%s", (kind) => {
  test("small problems reach the total that exact brute force finds", () => {
    const random = new Random(1);
    for (let trial = 0; trial < 45; trial++) {
      const rows = 1 + random.below(7);
      const columns = random.below(2) ? rows : 1 + random.below(8);
      const costs = makeCosts(kind, random, rows, columns, [0, 0.3, 0.7][trial % 3]);
      const least = leastTotals(costs);
      const isFeasible = least.length > Math.min(rows, columns);
      const unmatchedCost = [...costs.flat().filter(Number.isFinite), 1e12, -1].at(-1 - random.below(4)) ?? 0;
      const withUnmatched = (total, pairs) => total + BigInt(rows - pairs) * exact(unmatchedCost);
      const leastWithUnmatched = least.map(withUnmatched).sort((first, second) => Number(first - second))[0];
      for (const method of METHODS) {
        if (!isFeasible) expect(() => solvePosed(random, costs, method)).toThrow(/no full assignment/);
        const largest = solvePosed(random, costs, { ...method, partial: !isFeasible });
        expect(countPairs(largest)).toBe(least.length - 1);
        expect(exactTotal(costs, largest.rowToColumn)).toBe(least.at(-1));
        const priced = solvePosed(random, costs, { ...method, unmatchedCost });
        expect(withUnmatched(exactTotal(costs, priced.rowToColumn), countPairs(priced))).toBe(leastWithUnmatched);
      }
    }
  });

  test.each([
    [131, 131, 0],
    [125, 133, 0.5],
    [150, 37, 0],
    [210, 210, 0.985],
  ])("%i×%i with a share of %f forbidden carries a certificate", (rows, columns, forbiddenShare) => {
    const random = new Random(rows);
    const costs = makeCosts(kind, random, rows, columns, forbiddenShare);
    const finite = costs.flat().filter(Number.isFinite);
    const unmatchedCost = finite[random.below(finite.length)];
    const pairCounts = METHODS.map((method) => countPairs(solvePosed(random, costs, { ...method, partial: true })));
    expect(new Set(pairCounts).size).toBe(1);
    for (const method of METHODS) solvePosed(random, costs, { ...method, unmatchedCost });
  });

  test.each([503, 541])("503×%i, for which auto combines the methods, carries a certificate", (columns) => {
    const costs = makeCosts(kind, new Random(columns), 503, columns);
    expectCertificate(costs, {}, assignSync(costs));
  });
});

describe.each(METHODS)("with %o", (method) => {
  test("a chain, whose prices must climb row by row, ends", () => {
    const size = 3000;
    const rows = Array.from({ length: 2 * size - 1 }, (_, edge) => edge >> 1);
    const columns = rows.map((row, edge) => row + (edge & 1));
    const edges = { shape: [size, size], rows, columns, values: rows.map((_, edge) => (edge & 1 ? 0 : 10)) };
    const result = assignSync(edges, method);
    expect(result.cost).toBe(10 * size);
    expectCertificate(edges, method, result);
  });

  test("a triangle of forbidden pairs carries a certificate", () => {
    const random = new Random(2);
    const costs = matrix(200, 200, (row, column) => (column > row + 1 ? Infinity : random.uniform()));
    expectCertificate(costs, method, assignSync(costs, method));
  });

  test("a tempting pair that no full assignment can use does not blur the rest", () => {
    const costs = [
      [2e-12, 1e-12, -1e12],
      [1e-12, 3e-12, -1e12],
      [Infinity, Infinity, 1e-12],
    ];
    expect([...assignSync(costs, method).rowToColumn]).toEqual([1, 0, 2]);
  });

  test("costs at both ends of the f64 range neither overflow nor vanish", () => {
    const most = Number.MAX_VALUE;
    const costs = [
      [most, 2, 1],
      [most, 1, 3],
      [most, most, most],
    ];
    expect([...assignSync(costs, method).rowToColumn]).toEqual([2, 1, 0]);
    expect([...assignSync(costs.slice(0, 2), { ...method, unmatchedCost: most }).rowToColumn]).toEqual([2, 1]);
    const least = matrix(3, 3, (row, column) => (row === 2 - column ? 1 : 2) * Number.MIN_VALUE);
    expect([...assignSync(least, method).rowToColumn]).toEqual([2, 1, 0]);
  });
});

test.each([3, 40, 900])("a large square of %i different whole costs is solved, with the proof", (values) => {
  const random = new Random(values);
  const costs = matrix(523, 523, (_, column) => random.below(values) - (column % 7));
  for (const maximize of [false, true]) expectCertificate(costs, { maximize }, assignSync(costs, { maximize }));
});
