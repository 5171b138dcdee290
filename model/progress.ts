/** Tells how far a long piece of work has come. */
export type OnProgress = (done: number, total: number) => void;

/** What a stage puts in its heartbeats, and what a command draws as a bar. */
export interface Progress {
  /** A month, a period or a file name. */
  subject: string;
  stage: string;
  done: number;
  /** 0 while unknown. */
  total: number;
  /** The error that the stage is retrying after. */
  error?: string;
}
