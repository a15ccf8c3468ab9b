// Hungarian clustering as its definition reads: every distance, every link, and a dense assignment.

export const distance = (a, b) => Math.sqrt(a.reduce((sum, value, axis) => sum + (value - b[axis]) ** 2, 0));

/** The rows of each cluster. */
export function groupsOf(labels) {
  const groups = [];
  labels.forEach((label, row) => {
    groups[label] ??= [];
    groups[label].push(row);
  });
  return groups;
}

/** The cost of the link between each two clusters, or Infinity. Of equally close pairs, one allowed pair suffices. */
export function linkCosts(distances, groups, neighbors) {
  const isCrowded = (group, end, length) =>
    group.filter((row) => row !== end && distances[end][row] < length).length > neighbors;
  return groups.map((first) =>
    groups.map((second) => {
      if (first === second) return Infinity;
      let length = Infinity;
      for (const p of first) for (const q of second) length = Math.min(length, distances[p][q]);
      const isAllowed = (p, q) =>
        distances[p][q] === length && !isCrowded(first, p, length) && !isCrowded(second, q, length);
      return first.some((p) => second.some((q) => isAllowed(p, q))) ? length : Infinity;
    }),
  );
}

/** Each row's column in a cheapest full assignment, by shortest augmenting paths. */
function cheapestPermutation(costs) {
  const size = costs.length;
  const prices = new Array(size).fill(0);
  const owners = new Array(size).fill(-1);
  const choices = new Array(size).fill(-1);
  for (let root = 0; root < size; root++) {
    const lengths = costs[root].map((cost, column) => cost - prices[column]);
    const parents = new Array(size).fill(root);
    const isSettled = new Array(size).fill(false);
    let end;
    for (;;) {
      end = -1;
      for (let column = 0; column < size; column++) {
        if (!isSettled[column] && (end < 0 || lengths[column] < lengths[end])) end = column;
      }
      isSettled[end] = true;
      const row = owners[end];
      if (row < 0) break;
      const offset = lengths[end] - (costs[row][end] - prices[end]);
      for (let column = 0; column < size; column++) {
        const length = offset + costs[row][column] - prices[column];
        if (isSettled[column] || !(length < lengths[column])) continue;
        lengths[column] = length;
        parents[column] = row;
      }
    }
    for (let column = 0; column < size; column++) {
      if (isSettled[column]) prices[column] -= lengths[end] - lengths[column];
    }
    while (end >= 0) {
      const row = parents[end];
      owners[end] = row;
      [choices[row], end] = [end, choices[row]];
    }
  }
  return choices;
}

/** A cluster sits out by being its own successor, at a price above that of any cover. */
export function cheapestCover(costs) {
  const longest = costs.flat().reduce((most, cost) => (cost < Infinity ? Math.max(most, cost) : most), 0);
  const price = 2 * costs.length * longest || 1;
  const successors = cheapestPermutation(costs.map((row, index) => row.with(index, price)));
  const idle = successors.filter((next, index) => next === index).length;
  const cost = successors.reduce((sum, next, index) => sum + (next === index ? 0 : costs[index][next]), 0);
  return { successors, idle, cost };
}

export const distancesOf = (points) => points.map((a) => points.map((b) => distance(a, b)));

/** The labels after each round that merges clusters. */
export function denseLevels(points, neighbors) {
  const distances = distancesOf(points);
  const levels = [];
  let labels = points.map((_, row) => row);
  for (;;) {
    const { successors, idle } = cheapestCover(linkCosts(distances, groupsOf(labels), neighbors));
    if (idle === successors.length) return levels;
    const cycles = [];
    let count = 0;
    for (let start = 0; start < successors.length; start++) {
      if (cycles[start] !== undefined) continue;
      for (let cluster = start; cycles[cluster] === undefined; cluster = successors[cluster]) cycles[cluster] = count;
      count++;
    }
    labels = labels.map((label) => cycles[label]);
    levels.push(labels);
  }
}
