export interface WorkerFlags {
  redis: string;
  root: string;
  threads?: number;
  memory?: number;
}
