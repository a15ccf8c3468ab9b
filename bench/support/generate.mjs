// Seeded data that needs no files.

/** @typedef {{ data: Float64Array | Float32Array, shape: [number, number] }} Points */

/** Returns `uniform()` in [0, 1), `below(limit)` and a standard `normal()`. */
export function createRandom(seed = 1) {
  let counter = Math.imul(seed, 0x2545f491);
  let spare = Number.NaN;
  function uniform() {
    counter = (counter + 0x9e3779b9) | 0;
    let bits = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }
  /** Marsaglia's polar method, which draws two at a time. */
  function normal() {
    const kept = spare;
    spare = Number.NaN;
    if (!Number.isNaN(kept)) return kept;
    for (;;) {
      const x = 2 * uniform() - 1;
      const y = 2 * uniform() - 1;
      const square = x * x + y * y;
      if (square >= 1 || square === 0) continue;
      const scale = Math.sqrt((-2 * Math.log(square)) / square);
      spare = y * scale;
      return x * scale;
    }
  }
  return { uniform, normal, below: (limit) => Math.floor(uniform() * limit) };
}

/**
 * @param {(row: Float64Array | Float32Array) => void} fillRow
 * @returns {Points}
 */
function generateRows(count, dimensions, fillRow, Type = Float64Array) {
  const data = new Type(count * dimensions);
  for (let row = 0; row < count; row++) fillRow(data.subarray(row * dimensions, (row + 1) * dimensions));
  return { data, shape: [count, dimensions] };
}

const normalRows = (random, count, dimensions) =>
  Array.from({ length: count }, () => Float64Array.from({ length: dimensions }, random.normal));

/** Groups around standard normal centres. `spread(random)` is the standard deviation of one point's noise. */
export function blobs(count, dimensions, groups, spread = (_random) => 0.5) {
  const random = createRandom();
  const centres = normalRows(random, groups, dimensions);
  return generateRows(count, dimensions, (row) => {
    const centre = centres[random.below(groups)];
    const deviation = spread(random);
    for (let column = 0; column < dimensions; column++) row[column] = centre[column] + deviation * random.normal();
  });
}

/** Overlapping groups whose columns differ in scale by up to a million, and lie far from the origin. */
export function unscaled(count, dimensions, groups) {
  const points = blobs(count, dimensions, groups, () => 1);
  const scales = Array.from({ length: dimensions }, (_, column) => 10 ** (3 - (6 * column) / dimensions));
  return { ...points, data: points.data.map((value, index) => (value + 1000) * scales[index % dimensions]) };
}

/** Groups with the noise of Student's t with two degrees of freedom, whose variance is infinite. */
export const heavyTailed = (count, dimensions, groups) =>
  blobs(count, dimensions, groups, (random) => 0.5 / Math.sqrt(-Math.log(random.uniform() || 0.5)));

/** Heavy-tailed groups whose columns differ in scale by up to a hundred. */
export function mixedTable(count, dimensions, groups) {
  const points = heavyTailed(count, dimensions, groups);
  return { ...points, data: points.data.map((value, index) => value * 100 ** ((index % dimensions) / dimensions)) };
}

/** Points spread evenly over the unit cube. */
export function structureless(count, dimensions) {
  const { uniform } = createRandom();
  return { data: new Float64Array(count * dimensions).map(uniform), shape: [count, dimensions] };
}

/** Unit vectors in f32. Each is one topic, plus a random share of a second, plus noise as long as a topic. */
export function embeddings(count, dimensions, topicCount) {
  const random = createRandom();
  const topics = normalRows(random, topicCount, dimensions);
  const fillRow = (row) => {
    const first = topics[random.below(topicCount)];
    const second = topics[random.below(topicCount)];
    const share = random.uniform();
    let square = 0;
    for (let column = 0; column < dimensions; column++) {
      row[column] = first[column] + share * second[column] + random.normal();
      square += row[column] * row[column];
    }
    const scale = 1 / Math.sqrt(square);
    for (let column = 0; column < dimensions; column++) row[column] *= scale;
  };
  return generateRows(count, dimensions, fillRow, Float32Array);
}

/** Unit vectors in f32, each a topic plus noise as long as it. The first rows are `rareSize` of each of some rare topics. */
export function withRareTopics(count, dimensions, topicCount, rareCount, rareSize) {
  const random = createRandom();
  const topics = normalRows(random, rareCount + topicCount, dimensions);
  let made = 0;
  const fillRow = (row) => {
    const topic =
      topics[made < rareCount * rareSize ? Math.floor(made++ / rareSize) : rareCount + random.below(topicCount)];
    for (let column = 0; column < dimensions; column++) row[column] = topic[column] + random.normal();
    const length = Math.sqrt(row.reduce((sum, value) => sum + value * value, 0));
    for (let column = 0; column < dimensions; column++) row[column] /= length;
  };
  return generateRows(count, dimensions, fillRow, Float32Array);
}

/**
 * Unit rows of TF-IDF in compressed-row form. Words follow Zipf's law, and so do the sizes of the topics. Half of a
 * text's words are common ones, and half are its topic's, which ranks the vocabulary in its own order.
 */
export function texts(count, words, meanLength, topicCount) {
  const random = createRandom();
  const zipf = (limit) => Math.floor((limit + 1) ** random.uniform()) - 1;
  const offsets = Array.from({ length: topicCount }, () => random.below(words));
  const frequencies = new Int32Array(words);
  const [indices, counts, indptr] = [[], [], [0]];
  for (let row = 0; row < count; row++) {
    const offset = offsets[zipf(topicCount)];
    const bag = new Map();
    for (const length = meanLength * (0.25 + 1.5 * random.uniform()); bag.size < length; ) {
      const word = ((zipf(words) + (random.uniform() < 0.5 ? offset : 0)) * 7919) % words;
      bag.set(word, (bag.get(word) ?? 0) + 1);
    }
    for (const word of Int32Array.from(bag.keys()).sort()) {
      indices.push(word);
      counts.push(bag.get(word));
      frequencies[word]++;
    }
    indptr.push(indices.length);
  }
  const data = Float64Array.from(counts, (times, entry) => times * (1 + Math.log(count / frequencies[indices[entry]])));
  for (let row = 0; row < count; row++) {
    const values = data.subarray(indptr[row], indptr[row + 1]);
    const length = Math.hypot(...values);
    values.set(values.map((value) => value / length));
  }
  return { shape: [count, words], data, indices: Int32Array.from(indices), indptr: Int32Array.from(indptr) };
}

/**
 * @param {Points} points
 * @returns {number[][]}
 */
export const toNested = ({ data, shape: [count, dimensions] }) =>
  Array.from({ length: count }, (_, row) => {
    // Pushing keeps the array packed, which is the form that JavaScript code reads fastest.
    const values = [];
    for (let column = 0; column < dimensions; column++) values.push(data[row * dimensions + column]);
    return values;
  });

/**
 * Draws k rows, no two equal.
 * @param {Points} points
 * @returns {Points}
 */
export function drawCentres({ data, shape: [count, dimensions] }, k) {
  const random = createRandom(2);
  const drawn = new Map();
  while (drawn.size < k) {
    const start = random.below(count) * dimensions;
    const row = [...data.subarray(start, start + dimensions)];
    drawn.set(row.join(), row);
  }
  return { data: Float64Array.from([...drawn.values()].flat()), shape: [k, dimensions] };
}
