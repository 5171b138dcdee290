// A question as an address spells it: the flags of `flightgraph query`, in camelCase.
import * as z from 'zod';
import { commandOf, flagOf } from '../analysis/running/parameters.ts';
import { findAnalysis, needsSpares } from '../analysis/running/prepare.ts';
import { checkOptions, periodOf } from '../client/options.ts';
import { datasetFlag } from '../model/dataset.ts';
import { UsageError } from '../model/errors.ts';
import type { Additions } from '../model/query/analysis.ts';
import { shellWord } from '../util/words.ts';

export const filterSchema = z.object({
  period: z.string().optional().describe('2024-01, 2024 or 2023-07..2024-06. The default is everything loaded.'),
  carrier: z.string().optional().describe("Only this carrier's flights."),
});

const WHOLE = 'must be a whole number of at least 0.';

/** The flags that every analysis takes. */
export const commonSchema = filterSchema.extend({
  limit: z
    .string()
    .regex(/^\d+$/, WHOLE)
    .transform(Number)
    .pipe(z.int(WHOLE).min(0))
    .optional()
    .describe('At most this many rows.'),
  format: z.enum(['json', 'csv']).default('json').describe('How to write the rows.'),
});

export type Filter = z.infer<typeof filterSchema>;

export interface Question extends z.infer<typeof commonSchema> {
  name: string;
  parameters: Record<string, string>;
}

/** The flags are sorted, so that the same question in another order finds the kept reply. */
export function flagsIn(address: string): Record<string, string> {
  const { searchParams } = new URL(address);
  searchParams.sort();
  const repeated = [...searchParams.keys()].find((name, at, all) => all[at - 1] === name);
  if (repeated !== undefined) throw new UsageError(`${flagOf(repeated)} is given twice. Give it once.`);
  return Object.fromEntries(searchParams);
}

/** Checks a question. Only the common flags and the analysis's own pass, so none of those that name files to read. */
export function questionOf(name: string, flags: Record<string, string>, additions: Additions): Question {
  const parameters = Object.fromEntries(
    Object.entries(flags).filter(([flag]) => !Object.hasOwn(commonSchema.shape, flag)),
  );
  needsSpares(name, parameters, additions);
  const common = checkOptions(commonSchema, flags);
  periodOf(common.period);
  return { name, parameters, ...common };
}

/** The command that gives the same rows. */
export function commandFor(
  dataset: string,
  { name, parameters, period, carrier, limit }: Question,
  additions: Additions,
): string {
  const analysis = findAnalysis(name, additions);
  const inner = analysis.wraps === undefined ? undefined : findAnalysis(parameters[analysis.wraps] ?? '', additions);
  const own = commandOf(
    { ...analysis, parameters: [...analysis.parameters, ...(inner?.parameters ?? [])] },
    parameters,
  );
  const common = Object.entries({ period, carrier, limit }).map(([flag, value]) =>
    value === undefined ? '' : ` ${flagOf(flag)} ${shellWord(String(value))}`,
  );
  // A clone has no `flightgraph` on its PATH, and a table would stop at 20 rows.
  return `npx ${own}${common.join('')}${datasetFlag(dataset)} --format csv`;
}

export const statementSchema = commonSchema.pick({ period: true, format: true }).extend({ statement: z.string() });

export type Statement = z.infer<typeof statementSchema>;

/** What a page of Explore is about. */
export const subjectSchema = z.discriminatedUnion('of', [
  z.object({ of: z.literal('network') }),
  z.object({ of: z.literal('place'), code: z.string() }),
  z.object({ of: z.literal('route'), from: z.string(), to: z.string() }),
  z.object({ of: z.literal('comparison'), against: z.string() }),
]);

export type Subject = z.infer<typeof subjectSchema>;
