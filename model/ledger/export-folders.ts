// What the writers of an export say about its files. A folder can hold files that are no part of the data.
import * as z from 'zod';
import { mapLimited } from '../../util/async.ts';
import { InputError } from '../errors.ts';
import { parseStored } from '../schema.ts';

/** A folder in a bucket or on disk. Its paths have forward slashes. */
export interface Folder {
  /** It ends in a slash, unless it is empty. */
  path: string;
  /** All files below it. */
  files: readonly string[];
  read: (path: string) => Promise<string>;
  /** Some files below another folder, or none if that may not be listed. */
  peek: (path: string) => Promise<string[]>;
  nameOf: (path: string) => string;
}

export interface Markings {
  /** The files that no commit has made a part of the data, or that one has taken out. */
  dead: ReadonlySet<string>;
  /** The files that a commit names. Their job has ended, with or without `_SUCCESS`. */
  committed: ReadonlySet<string>;
  /** The folders of tables, in which only the table's log knows which files count. */
  tables: { path: string; refusal: InputError }[];
}

/** Each format's own folder, and the files in it that give the format away. */
const TABLE_FORMATS = [
  { name: 'a Delta', log: '_delta_log/', file: /./ },
  { name: 'an Iceberg', log: 'metadata/', file: /\.metadata\.json(\.gz)?$|^snap-.*\.avro$|-m\d+\.avro$/ },
  { name: 'a Hudi', log: '.hoodie/', file: /./ },
];

const INSIDE_TABLE = /(?<=^|\/)(data\/)?([^/=]+=[^/]*\/)*$/;

/** Databricks puts its transaction's id into each part's name, and into those of its markers in the same folder. */
const TRANSACTION = /-tid-(\d+)-[^/]*$/;
const COMMIT = /(^|\/)_committed_\d+$/;
const commitSchema = z.object({ added: z.array(z.string()), removed: z.array(z.string()) });

export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);

export async function readMarkings(folder: Folder): Promise<Markings> {
  const { files, read, nameOf } = folder;
  const [added, dead] = [new Set<string>(), new Set<string>()];
  const commits = files.filter((path) => COMMIT.test(path));
  await mapLimited(commits, 8, async (path) => {
    // A marker that is still being written commits nothing.
    const text = await read(path);
    const { data } = commitSchema.safeParse(text.trimEnd().endsWith('}') ? parseStored(text, nameOf(path)) : null);
    for (const name of data?.added ?? []) added.add(folderOf(path) + name);
    for (const name of data?.removed ?? []) dead.add(folderOf(path) + name);
  });
  const marked = new Set([...commits, ...files.filter((path) => /(^|\/)_started_\d+$/.test(path))]);
  for (const path of files) {
    const id = TRANSACTION.exec(path)?.[1];
    const isMarked = id && ['started', 'committed'].some((word) => marked.has(`${folderOf(path)}_${word}_${id}`));
    if (isMarked && !added.has(path)) dead.add(path);
  }
  return { dead, committed: added, tables: await tablesAt(folder) };
}

/** The tables below a folder, or the one that it is a part of. */
async function tablesAt({ path: own, files, peek, nameOf }: Folder): Promise<Markings['tables']> {
  const above = own.replace(INSIDE_TABLE, '');
  const tables = new Map<string, InputError>();
  for (const { name, log, file } of TABLE_FORMATS) {
    for (const path of [...files, ...(above === own ? [] : await peek(above + log))]) {
      const at = `/${path}`.lastIndexOf(`/${log}`);
      if (at < 0 || tables.has(path.slice(0, at)) || !file.test(path.slice(at + log.length))) continue;
      const cause = `it is ${name} table, whose folder also holds files that the table no longer has`;
      const remedy = 'Export the table as plain Parquet to another folder';
      tables.set(path.slice(0, at), new InputError(nameOf(path.slice(0, at)), cause, remedy));
    }
  }
  return [...tables].map(([path, refusal]) => ({ path, refusal }));
}

/** Warehouses number the files of an export with zeros in front. A date is no such number. */
export function areNumberedAlike(a: string, b: string): boolean {
  const unnumbered = (name: string): string => name.replace(/(?<!\d)00\d{2,}(_part_\d+)?/g, '#');
  return a !== b && unnumbered(a) === unnumbered(b);
}
