export interface PointsFlags {
  count: number;
  dimensions: number;
  min: number;
  max: number;
  blobs?: number;
  spread?: number;
  seed: number;
  output?: string;
}

export interface GraphFlags {
  count: number;
  min: number;
  max: number;
  seed: number;
  file?: string;
  output?: string;
}
