// Whether the graph has the load that the ledger asks for. What is in that load is compared elsewhere.
import { fullDigestOf } from '../records/clean-files.ts';
import { counted } from '../../util/words.ts';
import type { Month } from '../calendar/month.ts';
import type { Failure, MonthEntry } from '../ledger/ledger.ts';
import { type Load, satisfies } from '../ledger/load.ts';
import type { StatusRow } from '../ledger/status.ts';
import { type Finding, load, type Mend, reload } from './finding.ts';

export interface Standing {
  month: Month;
  entry: MonthEntry | undefined;
  loads: readonly Load[];
  /** Whether the accepted delivery came by `ingest`, which loads at once. Any other waits for a backfill. */
  wasIngested: boolean;
  /** Whether a run has seen the accepted delivery. In a ledger of 0.1.0, only this shows that it was loaded. */
  wasAnalysed: boolean;
}

export function failedMonth(month: Month, { stage, error }: Failure): Finding {
  return { month, check: 'ledger', problem: `It failed in the stage "${stage}". ${error}`, mend: [['retry', month]] };
}

/** A file that was refused would only be refused again, so its delivery is withdrawn. */
export function failedDelivery({ error, workflowId }: StatusRow, isPermanent: boolean): Finding {
  const mend = isPermanent ? [['remove', workflowId ?? '']] : [['retry']];
  return { month: null, check: 'ledger', problem: `A delivery failed. ${error ?? ''}`, mend };
}

/** Whether the month has a delivery that nothing has been asked to load yet, and is otherwise as it was left. */
export function awaitsBackfill({ entry, loads, wasIngested, wasAnalysed }: Standing): boolean {
  const published = loads.find(({ state }) => state === 'published');
  if (!entry?.accepted || entry.removed !== null || wasIngested || (published && satisfies(published, entry)))
    return false;
  return entry.planned === undefined ? !wasAnalysed : entry.planned === (published ? fullDigestOf(published) : null);
}

/** For a month that has not failed, and on which no workflow is at work. */
export function compareStanding(standing: Standing): Finding[] {
  const { month, entry, loads } = standing;
  const found = (problem: string, mend: Mend): Finding[] => [{ month, check: 'graph', problem, mend }];
  if (!entry?.accepted || entry.removed !== null) {
    if (loads.length === 0) return [];
    return entry?.removed
      ? found('The month was removed, and Neo4j still has it.', load(month))
      : found('Neo4j has this month and the ledger does not. To keep it, ingest its file again instead.', [
          ['remove', month],
        ]);
  }
  const [published, ...doubles] = loads.filter(({ state }) => state === 'published');
  const unfinished = loads.filter(({ state }) => state !== 'published');
  if (unfinished.length > 0) {
    return found(`A workflow ended early and left ${counted(unfinished.length, 'load')} in Neo4j.`, [['retry', month]]);
  }
  if (doubles.length > 0) return found('Neo4j has the month more than once.', reload(month));
  if ((published && satisfies(published, entry)) || awaitsBackfill(standing)) return [];
  return found(
    published
      ? 'Neo4j has another load of the month than the ledger asks for.'
      : 'The ledger has this month and Neo4j does not.',
    load(month),
  );
}
