import type { Load } from '../../model/ledger/load.ts';
import { OPEN_SCANS } from '../../stores/scans/kinds.ts';
import type { Stores } from '../../stores/stores.ts';

/** Makes the summaries of a month that is still being loaded, so that its run finds them. */
export async function summariseLoad({ parquet, summaries, scratch }: Stores, load: Load): Promise<void> {
  const files = [{ month: load.month, path: await parquet.path(load.parquet) }];
  await scratch.use(async (spillFolder) => {
    const scans = await OPEN_SCANS[load.kind]({ files, places: [], carrier: null, spillFolder, summaries });
    await scans.summarise().finally(() => scans.close());
  });
}
