import { KINDS } from '../model/kinds.ts';
import type { Load } from '../model/ledger/load.ts';
import { keys } from '../stores/bucket/keys.ts';
import { sha256Of } from '../stores/disk/hashing.ts';
import { listLoads } from '../stores/graph/loads.ts';
import { readNodes } from '../stores/graph/nodes.ts';
import type { Session } from './session.ts';

export interface Published {
  /** By month. */
  loads: Load[];
  /** Changes with anything that an answer can depend on: the months, the places and the imported lists. */
  digest: string;
}

/** What queries see of the dataset now. */
export async function published({ dataset, stores }: Session): Promise<Published> {
  const { bucket, graph } = await stores();
  const [all, reference] = await Promise.all([listLoads(graph, dataset), bucket.head(keys.reference(dataset))]);
  const loads = all.filter(({ state }) => state === 'published');
  const places = loads[0] ? await readNodes(graph, dataset, KINDS[loads[0].kind]) : [];
  const months = loads.map(({ id, reading }) => [id, reading]);
  return { loads, digest: sha256Of(JSON.stringify([months, places, reference?.etag])) };
}
