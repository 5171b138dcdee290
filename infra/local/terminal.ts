import type { OnProgress } from '../../model/workflow/progress.ts';

export type Say = (line: string) => void;

/** Shows a step of set-up for as long as its work takes. */
export type Track = <T>(subject: string, stage: string, work: (onProgress: OnProgress) => Promise<T>) => Promise<T>;

/** What set-up can do with a person at hand, besides saying lines. */
export interface Terminal {
  track?: Track;
  /** Without it, the answer to every question is no. */
  confirm?: (question: string) => Promise<boolean>;
}

export const untracked: Track = (_, __, work) => work(() => undefined);
