// The density of a cluster's points along the line from its centre to each of a few neighbours' centres.
//
// A cell narrows towards its border, which would look like a fall in density. So a point counts only if, slid along
// the line to the border, it meets that neighbour and no third centre: the counted points fill a prism. Differences
// of squared distances are linear in the point, so the slide needs no new distance.
import { measurePacked, PackedRows } from "../../core/metrics/packed";
import { groupOf, membersPerCall, Partition, resume, suspend } from "../../core/metrics/partition";
import { at, get } from "../../runtime/memory";
import { rowOf, weightOf } from "../../runtime/points";

@unmanaged
export class Profiles {
  partition: Partition;
  cluster: i32;
  /** `lanes` centres: the cluster's own, then `partners` neighbours, then others nearby. */
  packed: PackedRows;
  lanes: i32;
  partners: i32;
  /** A row of `lanes` f64 for the own centre and each partner: its squared distances to the packed centres. */
  gaps: usize;
  /** Room for one point's squared distances. */
  distances: usize;
  /** Output: `bins` f64 for each partner, from the border to as far behind the centre as the centres are apart. */
  counts: usize;
  bins: i32;
}

function isInPrism(task: Profiles, partner: i32, gap: f64): bool {
  const own = load<f64>(task.distances);
  const slide = (get<f64>(task.distances, partner) - own) / (2 * gap);
  for (let lane = 1; lane < task.lanes; lane++) {
    const slope = get<f64>(task.gaps, partner * task.lanes + lane) - gap - get<f64>(task.gaps, lane);
    if (lane !== partner && get<f64>(task.distances, lane) - own + slide * slope < 0) return false;
  }
  return true;
}

export function tallyProfiles(task: Profiles): bool {
  const partition = task.partition;
  const points = partition.points;
  const group = groupOf(partition, task.cluster);
  let point = resume(group);
  for (let left = 1 + membersPerCall(points) / task.lanes; point >= 0 && left > 0; left--) {
    measurePacked(task.packed, rowOf(points, point), points.single, 0, task.lanes, task.distances);
    // In many dimensions a point's own pull on its centre would open a gap, so the centre is taken without it.
    const stretch = (group.size as f64) / (max(group.size - 1, 1) as f64);
    const own = load<f64>(task.distances) * stretch * stretch;
    for (let partner = 1; partner <= task.partners; partner++) {
      const gap = get<f64>(task.gaps, partner);
      const depth = max((get<f64>(task.distances, partner) - own) / (2 * gap), 0);
      if (!(depth < 1 && isInPrism(task, partner, gap))) continue;
      const count = at<f64>(task.counts, (partner - 1) * task.bins + ((depth * task.bins) as i32));
      store<f64>(count, load<f64>(count) + weightOf(points, point));
    }
    point = get<i32>(partition.successors, point);
  }
  return suspend(group, point);
}
