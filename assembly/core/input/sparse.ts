// Points in compressed rows. A row's entries are in the order of their columns, and no column comes twice.
import { Points } from "../../runtime/points";

@unmanaged
export class SparsePoints {
  /** The shape and the weights. Its `values` are an f64 for each entry. */
  points: Points;
  /** i32 for each row, and one more: its first entry. */
  starts: usize;
  /** For each entry: its column as i32, and its value over the row's length as f32. */
  entries: usize;
  /** f64 for each row: its Euclidean length. */
  lengths: usize;
}
