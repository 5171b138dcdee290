import { KINDS } from '../model/kinds.ts';
import { hasCurrentSums, type Load } from '../model/ledger/load.ts';
import { keys } from '../stores/bucket/keys.ts';
import { sha256Of } from '../stores/disk/hashing.ts';
import { publishedLoads } from '../stores/graph/loads.ts';
import { readNodes } from '../stores/graph/nodes.ts';
import type { Session } from './session.ts';

export interface Published {
  /** By month. */
  loads: Load[];
  /** Changes with anything that an answer can depend on: the months, the places, the imported lists and the questions. */
  digest: string;
}

/** What queries see of the dataset now. */
export async function published(session: Session): Promise<Published> {
  const { dataset, stores } = session;
  const { bucket, graph } = await stores();
  const [loads, reference, steps] = await Promise.all([
    currentLoads(session),
    bucket.head(keys.reference(dataset)),
    bucket.head(keys.steps(dataset)),
  ]);
  const places = loads[0] ? await readNodes(graph, dataset, KINDS[loads[0].kind]) : [];
  const months = loads.map(({ id, reading }) => [id, reading]);
  return { loads, digest: sha256Of(JSON.stringify([months, places, reference?.etag, steps?.etag])) };
}

/** The published loads. If an earlier release wrote their ROUTEs, the dataset is migrated first. */
export async function currentLoads(session: Session): Promise<Load[]> {
  const graph = await session.graph();
  const read = (): Promise<Load[]> => publishedLoads(graph, session.dataset);
  const loads = await read();
  if (loads.every(hasCurrentSums)) return loads;
  await (await import('./upgrade.ts')).ensureMigrated(session);
  return read();
}
