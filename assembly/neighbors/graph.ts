// Turns lists of the nearest distinct points into lists of the nearest rows.
import { get } from "../runtime/memory";
import { distanceOf } from "./distances";
import { distancesOf, indicesOf, NeighborLists, offer } from "./lists";
import { NeighborSearch } from "./search";

@unmanaged
export class GraphExpansion {
  search: NeighborSearch;
  /** The i32 rows of the references, point by point. The search's `starts` says where each point's begin. */
  rows: usize;
  /** The i32 point at each place of `rows`. It is 0 if the queries are not the references. */
  pointOfPlace: usize;
  graph: NeighborLists;
  count: i32;
  itemRows: i32;
}

export function expandGraph(expansion: GraphExpansion, item: i32): void {
  const lists = expansion.search.lists;
  const starts = expansion.search.starts;
  const graph = expansion.graph;
  const isOwn = expansion.pointOfPlace !== 0;
  const end = min((item + 1) * expansion.itemRows, expansion.count);
  for (let place = item * expansion.itemRows; place < end; place++) {
    const query = isOwn ? get<i32>(expansion.pointOfPlace, place) : place;
    const row = isOwn ? get<i32>(expansion.rows, place) : place;
    for (let slot = 0; slot < lists.k; slot++) {
      const distance = distanceOf(expansion.search.measure, get<f64>(distancesOf(lists, query), slot));
      const point = get<i32>(indicesOf(lists, query), slot);
      for (let other = get<i32>(starts, point); other < get<i32>(starts, point + 1); other++) {
        if (!(isOwn && other === place) && !offer(graph, row, get<i32>(expansion.rows, other), distance)) break;
      }
    }
  }
}
