export interface ShardFlags {
  redis?: string;
  labels?: string;
  run?: string;
}
