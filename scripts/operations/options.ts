import { parseDuration } from '../../model/calendar/duration.ts';
import { UsageError } from '../../model/errors.ts';
import { parseMonth } from '../../model/calendar/month.ts';
import { parsePeriod, type Period } from '../../model/calendar/period.ts';
import type { ReadLimits, ReadOptions } from '../../model/records/reading.ts';
import type { Scope } from '../../model/exchange/requests.ts';
import type { WaitOptions } from './follow.ts';

// The options of the client are the flags of the commands, so both are checked here.

export interface WorkflowOptions extends WaitOptions {
  /** How long a stage may fail without progress before it waits for an operator, such as `10m`. */
  retryFor?: string;
}

export interface ReadFlags {
  /** The month of a file without dates; on a dated file, the one month to keep. */
  month?: string;
  dateOrder?: 'month-first' | 'day-first';
  /** The percentage of rejected rows above which nothing is published. */
  maxRejects?: number;
  maxUnpackedMb?: number;
  maxLineKb?: number;
  maxColumns?: number;
  maxZipMembers?: number;
}

export function scopeOf(dataset: string, { retryFor }: WorkflowOptions): Scope {
  return { dataset, retryForMs: retryFor === undefined ? undefined : parseDuration(retryFor) };
}

export function periodOf(text: string | undefined): Period | undefined {
  return text === undefined ? undefined : parsePeriod(text);
}

export function wholeNumber(flag: string, value: number, most = Number.MAX_SAFE_INTEGER): number {
  if (Number.isInteger(value) && value >= 1 && value <= most) return value;
  const range = most < Number.MAX_SAFE_INTEGER ? `from 1 to ${most}` : 'of at least 1';
  throw new UsageError(`${flag} must be a whole number ${range}.`);
}

export function oneOf<const Choice extends string>(flag: string, value: string, choices: readonly Choice[]): Choice {
  const choice = choices.find((candidate) => candidate === value);
  if (choice === undefined) throw new UsageError(`${flag} cannot be "${value}". Use one of ${choices.join(', ')}.`);
  return choice;
}

/** Only what was given is recorded, so that equal flags give an equal reading. */
export function readOptionsOf(flags: ReadFlags): ReadOptions {
  const { month, dateOrder, maxRejects } = flags;
  if (maxRejects !== undefined && !(maxRejects >= 0 && maxRejects <= 100)) {
    throw new UsageError('--max-rejects must be a percentage from 0 to 100.');
  }
  const limits: Partial<ReadLimits> = {};
  const limit = (name: keyof ReadLimits, flag: string, value: number | undefined, unit = 1): void => {
    if (value !== undefined) limits[name] = wholeNumber(flag, value) * unit;
  };
  limit('unpackedBytes', '--max-unpacked-mb', flags.maxUnpackedMb, 2 ** 20);
  limit('lineBytes', '--max-line-kb', flags.maxLineKb, 2 ** 10);
  limit('columns', '--max-columns', flags.maxColumns);
  limit('zipMembers', '--max-zip-members', flags.maxZipMembers);
  return {
    ...(month !== undefined && { month: parseMonth(month) }),
    ...(dateOrder !== undefined && { dateOrder: oneOf('--date-order', dateOrder, ['month-first', 'day-first']) }),
    ...(maxRejects !== undefined && { maxRejects }),
    ...(Object.keys(limits).length > 0 && { limits }),
  };
}
