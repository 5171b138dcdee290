import { InputError } from '../model/errors.ts';
import { isSparkPart } from '../model/ledger/arrivals.ts';
import { areNumberedAlike } from '../model/ledger/export-folders.ts';
import { READING_FLAGS, type ReadLimits, typedName } from '../model/records/reading-flags.ts';
import { formatCount } from '../util/words.ts';

/** The file is not what is being looked for. Alone it is refused; in a zip or a workbook it is passed over. */
export class UnusableFileError extends InputError {
  /** Set for a table with no header: its number of columns. */
  headerlessWidth?: number;
}

/** The file has no rows. */
export class EmptyFileError extends UnusableFileError {}

/** Spark and the warehouses write a part even for a task that had no rows. */
export function isEmptyPart(
  error: unknown,
  name: string,
  beside: readonly { name: string }[] = [],
): error is EmptyFileError {
  return (
    error instanceof EmptyFileError && (isSparkPart(name) || beside.some((other) => areNumberedAlike(name, other.name)))
  );
}

export function damaged(file: string, cause: string): InputError {
  return new InputError(file, cause, 'Download or save it again');
}

/** `what` starts the sentence: `line 7 is longer`. */
export function overLimit(file: string, what: string, limits: ReadLimits, limit: keyof ReadLimits): InputError {
  const flag = READING_FLAGS.find((each) => each.limit && each.storedAs === limit);
  if (!flag?.limit) throw new Error(`No flag sets the limit ${limit}.`);
  const { unit, size } = flag.limit;
  const amount = formatCount(Math.ceil(limits[limit] / size));
  return new InputError(
    file,
    `${what} than the limit of ${amount} ${unit}`,
    `If that is intended, raise ${typedName(flag)}`,
  );
}

/** A value from a file, short and harmless enough for a message on a terminal. */
export function quoted(value: string): string {
  const shown = value.length > 40 ? `${value.slice(0, 40)}…` : value;
  return `"${printable(shown)}"`;
}

export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, '\uFFFD');
}
