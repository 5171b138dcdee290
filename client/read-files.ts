import { checkWhole } from '../formats/check-whole.ts';
import type { LocalFile } from '../formats/containers/local-file.ts';
import { readDelivery, type ReadRequest } from '../formats/read-delivery.ts';
import { mergeReference, readReference } from '../formats/read-reference.ts';
import type { ListOptions } from '../formats/reference/list.ts';
import type { Reading } from '../formats/rows/read-parts.ts';
import { type ImportedReference, NOTHING_IMPORTED } from '../model/network/reference.ts';
import type { Scratch } from '../stores/disk/scratch.ts';
import type { Listener } from './session.ts';

/** What the stages extract and transform do to a delivery, in this process. */
export async function readHere(request: Omit<ReadRequest, 'onProgress'>, listener: Listener): Promise<Reading> {
  const { parts, options } = request;
  for (const part of parts) await checkWhole(part, options, parts);
  try {
    return await readDelivery({
      ...request,
      onTable: listener.onTable,
      onProgress: (done, total) => listener.onProgress([{ subject: parts[0]?.name ?? '', stage: 'read', done, total }]),
    });
  } finally {
    listener.onProgress([]);
  }
}

/** Reads reference lists, each laid over those before it, and says what each was taken for. */
export async function readLists(
  files: readonly LocalFile[],
  options: ListOptions,
  scratch: Scratch,
  { say, onTable }: Pick<Listener, 'say' | 'onTable'>,
): Promise<{ added: ImportedReference; imported: { file: string; kind: string; rows: number }[] }> {
  const imported = [];
  let added = NOTHING_IMPORTED;
  for (const file of files) {
    const read = await scratch.use((folder) => readReference(file, folder, options, onTable));
    for (const line of [...read.accounts, ...read.warnings]) say(line);
    imported.push({ file: file.name, kind: read.listName, rows: read.rows });
    added = mergeReference(added, read.table);
  }
  return { added, imported };
}
