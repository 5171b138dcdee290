import { InputError } from '../model/errors.ts';
import { limitsOf } from '../model/records/reading-flags.ts';
import type { LocalFile } from './containers/local-file.ts';
import { sniff } from './containers/sniff.ts';
import { openZip } from './containers/zip.ts';
import { damaged } from './refusals.ts';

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
