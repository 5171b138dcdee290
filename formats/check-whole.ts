import { InputError } from '../model/errors.ts';
import { limitsOf, type ReadOptions } from '../model/records/reading-flags.ts';
import type { LocalFile } from './containers/local-file.ts';
import { ARCHIVES, COMPRESSIONS, isArchive, isCompression } from './containers/packings.ts';
import { sniff } from './containers/sniff.ts';
import { openZip } from './containers/zip.ts';
import { holdsMessages } from './messages/message-file.ts';
import { damaged, isEmptyPart } from './refusals.ts';
import { checkParquetEnd } from './tables/parquet.ts';

/** Only unpacking shows that a compressed file is whole. Past this size that is left to the reading. */
const MOST_CHECKED_BYTES = 16 * 1024 * 1024;

/** Refuses what can be seen without reading rows: an empty file, an error page, a download that broke off. */
export async function checkWhole(
  part: LocalFile,
  { limits, encoding }: ReadOptions = {},
  beside: readonly { name: string }[] = [],
): Promise<void> {
  // Each of its messages is judged by itself.
  if (await holdsMessages(part)) return;
  const container = await sniff(part, encoding).catch((error: unknown) => {
    if (!isEmptyPart(error, part.name, beside)) throw error;
  });
  if (!container) return;
  if (container === 'parquet') await checkParquetEnd(part);
  if (isArchive(container)) {
    const archive = await ARCHIVES[container](part, limitsOf(limits));
    archive.close();
    if (archive.members.length === 0) throw damaged(part.name, `the ${container} is empty`);
  }
  if (isCompression(container)) {
    let size = 0;
    for await (const chunk of COMPRESSIONS[container](part)) if ((size += chunk.length) > MOST_CHECKED_BYTES) break;
  }
}

/** Refuses all but a whole zip. Every member is inflated, and thrown away, to see that it passes its checksum. */
export async function checkZip(file: LocalFile): Promise<void> {
  if ((await sniff(file)) !== 'zip') throw new InputError(file.name, 'it is not a zip', 'Check where it came from');
  const zip = await openZip(file, limitsOf());
  try {
    if (zip.members.length === 0) throw damaged(file.name, 'the zip is empty');
    for (const member of zip.members) {
      const chunks = member.bytes();
      while (!(await chunks.next()).done);
    }
  } finally {
    zip.close();
  }
}
