import { InputError } from '../model/errors.ts';
import { DEFAULT_LIMITS } from '../model/records/reading.ts';
import { sniff } from './containers/sniff.ts';
import { openZip } from './containers/zip.ts';
import type { LocalFile } from './job.ts';
import { damaged } from './refusals.ts';

/** Refuses all but a whole zip. Every member is inflated, and thrown away, to see that it passes its checksum. */
export async function checkZip(part: LocalFile): Promise<void> {
  if ((await sniff(part)) !== 'zip') throw new InputError(part.name, 'it is not a zip', 'Check where it came from');
  const zip = await openZip(part, DEFAULT_LIMITS);
  try {
    if (zip.members.length === 0) throw damaged(part.name, 'the zip is empty');
    for (const member of zip.members) {
      const chunks = member.bytes();
      while (!(await chunks.next()).done);
    }
  } finally {
    zip.close();
  }
}
