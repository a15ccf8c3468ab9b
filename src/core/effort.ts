/**
 * How much work `cluster` may spend on improving its first answer. `"draft"` is the quickest useful answer, for vector
 * indexes and palettes: it samples and stops early, so it alone may be worse than `kmeans`. Its labels and inertia are
 * still exact for its centroids.
 */
export type Effort = "draft" | "fast" | "balanced" | "best";
