import { rangeOf, shareOf } from "../../../plot/axis.js";
import { formatCount } from "../../../plot/text.js";
import type { View } from "../../../plot/view.js";
import type { Picture } from "../settings.js";

/** Both axes get one scale, so that circles stay round, unless that leaves a strip thinner than this. */
const MOST_ELONGATED = 4;

/** A view as the map takes it. It is a projection, unlike a report's layout, so centres can move across it. */
export function pictureOf({ positions, names, notes, count, rows, dimensions }: View): Picture {
  const ranges = [0, 1].map((axis) => rangeOf([positions], axis, 2));
  const [x, y] = ranges.map((range, axis) =>
    Array.from(rows, (_, point) => shareOf(range, positions[2 * point + axis])),
  );
  const ratio = (ranges[0][1] - ranges[0][0]) / (ranges[1][1] - ranges[1][0]);
  const aspect = dimensions > 1 && Math.max(ratio, 1 / ratio) < MOST_ELONGATED ? ratio : 0;
  const axes = names.map((name = "", axis) => ({ name, range: ranges[axis], knee: 0, isDate: false }));
  if (dimensions <= 2) return { positions: { x, y, aspect, axes }, ranges, count, notes: notes.join(" ") };
  const sample =
    rows.length < count ? `A sample of ${formatCount(rows.length)} of the ${formatCount(count)} rows is drawn. ` : "";
  const note = `${sample}The rows are seen along the two directions in which they differ most.`;
  return { positions: { x, y, aspect, axes: [] }, ranges, count, notes: note };
}
