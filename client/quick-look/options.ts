import * as z from 'zod';
import { flagOf } from '../../analysis/running/parameters.ts';
import type { ListOptions } from '../../formats/reference/list.ts';
import { UsageError } from '../../model/errors.ts';
import type { ReadOptions } from '../../model/records/reading.ts';
import { fieldFlag, listOptionsOf } from '../field-flags.ts';
import { checkOptions, readFlags, readOptionsOf } from '../options.ts';

const paths = z.union([z.string(), z.array(z.string()).readonly()], 'must be a path, or a list of paths.');

export const fileOptions = readFlags.extend({
  /** Answers from these files, with no service. The other options of this type need it. */
  file: paths.optional(),
  /** Lists of airports, carriers or stations. */
  reference: paths.optional(),
  /** Which column of those lists is a field, as `code=short_name`. */
  referenceColumn: fieldFlag.optional(),
  /** Counts all rows of files that look like copies of each other. */
  force: z.boolean().optional(),
});

export type FileOptions = z.infer<typeof fileOptions>;

export const FILE_OPTION_NAMES = fileOptions.keyof().options;

/** Which files to answer from, and how to read them. */
export interface FileRequest {
  files: string[];
  read: ReadOptions;
  lists: string[];
  readLists: ListOptions;
  force: boolean;
}

/** Null if the question is for the dataset. */
export function fileRequestOf(given: FileOptions): FileRequest | null {
  const options = checkOptions(fileOptions, given);
  const { file, reference = [], referenceColumn, encoding, force = false } = options;
  if (file === undefined) {
    const stray = FILE_OPTION_NAMES.find((name) => options[name] !== undefined);
    if (stray === undefined) return null;
    const remedy = stray === 'month' ? ' To choose months of a dataset, use --period.' : '';
    throw new UsageError(`${flagOf(stray)} says how to read files, so it needs --file.${remedy}`);
  }
  const lists = [reference].flat();
  if (referenceColumn !== undefined && lists.length === 0)
    throw new UsageError('--reference-column needs --reference.');
  const readLists = listOptionsOf({ column: referenceColumn, encoding }, '--reference-column');
  return { files: [file].flat(), read: readOptionsOf(options), lists, readLists, force };
}
