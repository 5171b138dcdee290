import type { RunRow } from '../../model/records/archive.ts';
import { renderArchiveIndex } from '../../report/archive-index.ts';
import { indexRun, storeIndexPage } from '../../stores/bucket/archive.ts';
import type { Bucket } from '../../stores/bucket/bucket.ts';

/** Adds a run to the archive's index page. If another run was added meanwhile, the page is written again with both. */
export async function addToIndex(bucket: Bucket, dataset: string, run: RunRow): Promise<void> {
  let written = -1;
  for (
    let runs = await indexRun(bucket, dataset, run);
    runs.length !== written;
    runs = await indexRun(bucket, dataset, run)
  ) {
    await storeIndexPage(bucket, dataset, renderArchiveIndex(dataset, runs));
    written = runs.length;
  }
}
