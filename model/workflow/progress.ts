import { listSome } from '../../util/words.ts';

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

/** After this long with no heartbeat, Temporal takes a stage's worker for lost. */
export const HEARTBEAT_TIMEOUT_MS = 15_000;

/** The details of a stage's heartbeat. The next attempt reads the last ones of the attempt before. */
export interface Heartbeat {
  done: number;
  total: number;
  /** The furthest that any attempt has come. Only going beyond it is progress. */
  best: number;
  /** When the failures without progress began, and how many attempts have started since. */
  failingSince?: number;
  attemptsSince?: number;
  error?: string;
  /** From an activity that follows another workflow: what that one is doing. */
  relayed?: Progress[];
}

/** The stage of a workflow that only follows the workflows of months. Their progress is shown in its place. */
export const LOAD_MONTHS_STAGE = 'load months';

/** The one stage of a month that runs outside the month's own workflow. */
export const DOWNLOAD_STAGE = 'download';

export const COPY_STAGE = 'copy';

export const READ_STAGE = 'read raw/';

/** In this stage a backfill has read all that it will read. */
export const PLAN_STAGE = 'plan';

export function subjectOf(files: readonly { name: string }[]): string {
  return listSome(
    files.map(({ name }) => name),
    2,
  );
}
