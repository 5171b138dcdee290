import { type StatusRow, statusRows } from '../../model/status.ts';
import { readDatasetState } from '../../stores/dataset-state.ts';
import type { Session } from './session.ts';

/** Each month of the dataset, then the deliveries that have not been read. */
export async function status(session: Session): Promise<StatusRow[]> {
  await session.connections();
  const [stores, client] = await Promise.all([session.stores(), session.temporal()]);
  return statusRows(await readDatasetState(stores, client, session.dataset));
}
