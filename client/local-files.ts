import { access, constants, readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';
import type { LocalFile } from '../formats/containers/local-file.ts';
import { isPartition, monthInName } from '../formats/tables/file-names.ts';
import { codeOf, InputError, messageOf, UsageError } from '../model/errors.ts';
import { isSparkPart } from '../model/ledger/arrivals.ts';
import { checkPieceCount } from '../model/ledger/pieces.ts';
import { isData } from '../stores/bucket/keys.ts';
import { compareText } from '../util/words.ts';
import { readMarkings } from '../model/ledger/export-folders.ts';

/** The files that the paths name, each checked before any service is started. A folder stands for the files in it. */
export async function localFiles(paths: readonly string[]): Promise<LocalFile[]> {
  if (paths.length === 0) throw new UsageError('Name at least one file.');
  const found: string[] = [];
  for (const path of new Set(paths)) found.push(...(await filesAt(path)));
  const names = namesOf(found);
  // A message has to tell two files of the same name apart.
  const isShared = (name: string): boolean => names.indexOf(name) !== names.lastIndexOf(name);
  return found.map((path, at) => {
    const name = names[at] ?? path;
    return { name: !isShared(name) ? name : name === basename(path) ? path : resolve(path), path };
  });
}

/** With --append, each file is a piece by itself, but for the parts that Spark has written into one folder. */
export function piecesAmong(files: readonly LocalFile[]): LocalFile[][] {
  const pieces = new Map<string, LocalFile[]>();
  for (const file of files) {
    const key = isSparkPart(basename(file.path)) ? dirname(file.path) : file.path;
    pieces.set(key, [...(pieces.get(key) ?? []), file]);
  }
  checkPieceCount(pieces.size);
  return [...pieces.values()];
}

/**
 * A name keeps the folders that say something of the rows: partitions, and months that tell the files apart. One folder
 * named for a month may be that of the download.
 */
function namesOf(paths: string[]): string[] {
  const pieces = paths.map((path) => resolve(path).split(sep));
  const months = new Set(pieces.map((each) => monthInName(each.slice(-3).join('/'))));
  return pieces.map((each) => {
    const kept = [1, 2, 3].find((count) => months.size === 1 || monthInName(each.slice(-count).join('/'))) ?? 1;
    return each.filter((piece, at) => at >= each.length - kept || isPartition(piece)).join('/');
  });
}

async function filesAt(path: string): Promise<string[]> {
  const info = await access(path, constants.R_OK)
    .then(() => stat(path))
    .catch((error: unknown) => {
      throw unreadable(path, error);
    });
  if (info.isFile()) return [path];
  if (!info.isDirectory()) throw new InputError(path, 'it is a pipe or a device', 'Save the data to a file first');
  const folder = `${resolve(path).replaceAll(sep, '/')}/`;
  const below = async (each: string): Promise<string[]> =>
    (await readdir(each, { recursive: true })).sort(compareText).map((name) => each + name.replaceAll(sep, '/'));
  const all = await below(folder);
  const { dead, tables } = await readMarkings({
    path: folder,
    files: all,
    read: (each) => readFile(each, 'utf8'),
    peek: (each) => below(each).catch(() => []),
    nameOf: (each) => each,
  });
  if (tables[0]) throw tables[0].refusal;
  const files: string[] = [];
  for (const name of all.filter((each) => !dead.has(each)).map((each) => each.slice(folder.length))) {
    const inner = join(path, name);
    if (isData(`/${name}`) && (await stat(inner)).isFile()) files.push(inner);
  }
  if (files.length === 0) throw new InputError(path, 'the folder has no files', 'Name the files to read');
  return files;
}

function unreadable(path: string, error: unknown): InputError {
  const code = codeOf(error);
  if (code === 'EACCES') return new InputError(path, 'you may not read it', 'Check its permissions');
  if (code !== 'ENOENT' && code !== 'ENOTDIR') return new InputError(path, messageOf(error), 'Check the path');
  const remedy = /^(https?|s3):\/\//.test(path) ? 'Fetch it first, and name the local file' : 'Check the path';
  return new InputError(path, 'there is no such file', remedy);
}

/** Refuses to write to one of the files that a question reads, under whichever name or link. */
export async function checkIsNotRead(path: string, read: { files: string[]; lists: string[] } | null): Promise<void> {
  const identityOf = (each: string): Promise<string | null> =>
    stat(each).then(
      ({ dev, ino }) => `${dev}:${ino}`,
      () => null,
    );
  const own = read && (await identityOf(path));
  if (!own) return;
  for (const input of await localFiles([...read.files, ...read.lists])) {
    if ((await identityOf(input.path)) === own)
      throw new UsageError(`${path} is one of the files to read, and would be lost. Name another place with --out.`);
  }
}
