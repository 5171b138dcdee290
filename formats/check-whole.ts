import type { ReadLimits } from '../model/records/reading.ts';
import type { LocalFile } from './containers/local-file.ts';
import { sniff } from './containers/sniff.ts';
import { gunzipped } from './containers/unpack.ts';
import { openZip } from './containers/zip.ts';
import { damaged } from './refusals.ts';
import { checkParquetEnd } from './tables/parquet.ts';
import { limitsOf } from './workspace/workspace.ts';

/** Only unpacking shows that a gzip is whole. Past this size that is left to the reading, which unpacks it anyway. */
const GZIP_CHECKED_BYTES = 16 * 1024 * 1024;

/** Refuses what can be seen without reading rows: an empty file, an error page, a download that broke off. */
export async function checkWhole(part: LocalFile, limits?: Partial<ReadLimits>): Promise<void> {
  const container = await sniff(part);
  if (container === 'parquet') await checkParquetEnd(part);
  if (container === 'zip') {
    const zip = await openZip(part, limitsOf(limits));
    zip.close();
    if (zip.members.length === 0) throw damaged(part.name, 'the zip is empty');
  }
  if (container === 'gzip') {
    let size = 0;
    for await (const chunk of gunzipped(part)) if ((size += chunk.length) > GZIP_CHECKED_BYTES) break;
  }
}
