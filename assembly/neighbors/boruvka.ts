// Borůvka's algorithm under mutual reachability: in each round every component takes its lightest outgoing edge.
// Components are the sets of the search's `parents`. Each point keeps its lightest known edge to another component
// and a lower bound on any such edge, which only rises, so most points need no search in most rounds.

import { rootOf, unite } from "../math/disjoint-sets";
import { get, set } from "../runtime/memory";
import { distancesOf, indicesOf } from "./lists";
import { mutualReachability, NeighborSearch, rowCountOf } from "./search";
import { searchTree } from "./traversal";

@unmanaged
export class Boruvka {
  /** Its goal is `OtherSet`, and its lists hold each point's nearest. */
  search: NeighborSearch;
  count: i32;
  itemQueries: i32;
  minSamples: i32;
  /** For each component's root: the f64 weight of its lightest known edge, and the i32 point that has it, or -1. */
  lightest: usize;
  owners: usize;
  /** Output: the edges so far, as i32, i32 and f64. */
  sources: usize;
  targets: usize;
  weights: usize;
  edgeCount: i32;
}

/** A core distance reaches `minSamples` rows, the point's own included. */
export function findCoreDistances(boruvka: Boruvka, first: i32, end: i32): void {
  const search = boruvka.search;
  for (let point = first; point < end; point++) {
    let slot = -1;
    for (let rows = 0; rows < boruvka.minSamples; ) {
      rows += rowCountOf(search, get<i32>(indicesOf(search.lists, point), ++slot));
    }
    const distance = get<f64>(distancesOf(search.lists, point), slot);
    set<f64>(search.coreDistances, point, distance);
    set<f64>(search.lowerBounds, point, distance);
  }
}

/** Replaces a point's edge with the lightest to one of its neighbours. A list that has none to give is emptied. */
function takeListedEdge(search: NeighborSearch, point: i32, root: i32): void {
  const lists = search.lists;
  let nearest = -1;
  let lightest = Infinity;
  let distance: f64 = 0;
  for (let slot = 0; slot < get<i32>(lists.sizes, point) && distance < lightest; slot++) {
    const neighbor = get<i32>(indicesOf(lists, point), slot);
    distance = get<f64>(distancesOf(lists, point), slot);
    if (rootOf(search.parents, neighbor) === root) continue;
    const weight = mutualReachability(search, point, neighbor, distance);
    if (weight >= lightest) continue;
    lightest = weight;
    nearest = neighbor;
  }
  if (nearest < 0) set<i32>(lists.sizes, point, 0);
  set<i32>(search.nearest, point, nearest);
  set<f64>(search.weights, point, lightest);
  set<f64>(search.lowerBounds, point, max(get<f64>(search.lowerBounds, point), min(lightest, distance)));
}

/** Finds each component's lightest known edge. A root is its component's first point, so it starts the tally. */
export function electEdges(boruvka: Boruvka, first: i32, end: i32): void {
  const search = boruvka.search;
  for (let point = first; point < end; point++) {
    const root = rootOf(search.parents, point);
    const nearest = get<i32>(search.nearest, point);
    if (nearest < 0 || rootOf(search.parents, nearest) === root) takeListedEdge(search, point, root);
    const weight = get<f64>(search.weights, point);
    set<i32>(boruvka.owners, point, -1);
    if (point !== root && weight >= get<f64>(boruvka.lightest, root)) continue;
    set<f64>(boruvka.lightest, root, weight);
    set<i32>(boruvka.owners, root, point);
  }
}

/** Searches the tree from those points of an item that could have a lighter edge than their component knows of. */
export function searchEdges(boruvka: Boruvka, item: i32): void {
  const search = boruvka.search;
  const end = min((item + 1) * boruvka.itemQueries, boruvka.count);
  let lastRoot = -1;
  let limit: f64 = 0;
  for (let point = item * boruvka.itemQueries; point < end; point++) {
    // A lighter edge tightens the limit within the item alone, so that threads cannot change which tie is found.
    const root = rootOf(search.parents, point);
    if (root !== lastRoot) limit = get<f64>(boruvka.lightest, root);
    lastRoot = root;
    if (get<f64>(search.lowerBounds, point) >= limit) continue;
    set<f64>(search.limits, point, limit);
    searchTree(search, point);
    limit = min(limit, get<f64>(search.weights, point));
    set<f64>(search.lowerBounds, point, limit);
  }
}

/** Without a search: withdraws the edge of each component that could have a lighter one. */
export function withdrawEdges(boruvka: Boruvka, first: i32, end: i32): void {
  const search = boruvka.search;
  for (let point = first; point < end; point++) {
    const root = rootOf(search.parents, point);
    if (get<f64>(search.lowerBounds, point) < get<f64>(boruvka.lightest, root)) set<i32>(boruvka.owners, root, -1);
  }
}

/** Adds the edge of a point to the tree, unless it closes a cycle. The edges of such a cycle weigh the same. */
export function addTreeEdge(boruvka: Boruvka, point: i32): void {
  const search = boruvka.search;
  const nearest = get<i32>(search.nearest, point);
  if (!unite(search.parents, point, nearest)) return;
  const edge = boruvka.edgeCount++;
  set<i32>(boruvka.sources, edge, point);
  set<i32>(boruvka.targets, edge, nearest);
  set<f64>(boruvka.weights, edge, get<f64>(search.weights, point));
}

export function addElectedEdges(boruvka: Boruvka, first: i32, end: i32): void {
  for (let root = first; root < end; root++) {
    const owner = get<i32>(boruvka.owners, root);
    if (owner >= 0) addTreeEdge(boruvka, owner);
  }
}
