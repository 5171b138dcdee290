import * as z from 'zod';
import { askCheck, type CheckRow, runChecks } from '../../analysis/sql/checks.ts';
import { describeMonths } from '../../model/calendar/month.ts';
import { formatPeriod } from '../../model/calendar/period.ts';
import { FlightgraphError } from '../../model/errors.ts';
import { monthsForcedPast } from '../../model/ledger/checking.ts';
import { headerOf } from '../../model/query/statement-header.ts';
import type { Check } from '../../model/records/steps.ts';
import { readLedger } from '../../stores/bucket/ledger.ts';
import { updateSteps } from '../../stores/bucket/steps.ts';
import { openData } from '../query.ts';
import type { Session } from '../session.ts';
import {
  addOptions,
  changeSteps,
  named,
  openBucket,
  type Statements,
  statementsOf,
  stepsOf,
  tryEach,
  withAll,
} from './stored.ts';

export const addCheckOptions = addOptions.extend({
  /** Its rows are a warning, and hold nothing. */
  warn: z.boolean().optional(),
  /** It is skipped while a month is partial. */
  wholeMonths: z.boolean().optional(),
});

export type ListedCheck = {
  name: string;
  description: string;
  warn: boolean;
  wholeMonths: boolean;
  forced: string | null;
};

/** A check is not run when it is added, since a loaded month may well fail it. It only has to fit the tables. */
export async function addChecks(
  session: Session,
  given: Statements,
  options: z.infer<typeof addCheckOptions>,
): Promise<ListedCheck[]> {
  const { name, warn, wholeMonths } = options;
  const marks = `${warn ? '-- @warn\n' : ''}${wholeMonths ? '-- @whole-months\n' : ''}`;
  const checks = (await statementsOf(session, given, name, { month: '' })).map((check) => ({
    ...check,
    text: marks + check.text,
  }));
  const bucket = await openBucket(session);
  await tryEach(session, checks, (check, data) =>
    askCheck(data, check, (statement) => statement.check()).then(() => check),
  );
  await updateSteps(bucket, session.dataset, (steps) => void (steps.checks = withAll(steps.checks, checks)));
  return checkRows(session, checks);
}

async function checkRows({ bucket, dataset }: Session, checks: Check[]): Promise<ListedCheck[]> {
  const ledger = await readLedger(await bucket(), dataset);
  return checks.map(({ name, text }) => {
    const { description, marks } = headerOf(text);
    const forced = describeMonths(monthsForcedPast(ledger, name)) || null;
    return { name, description, warn: marks.includes('warn'), wholeMonths: marks.includes('whole-months'), forced };
  });
}

export async function listChecks(session: Session): Promise<ListedCheck[]> {
  return checkRows(session, (await stepsOf(session)).checks);
}

export async function showCheck(session: Session, name: string): Promise<string> {
  return named(session, 'check', (await stepsOf(session)).checks, name).text;
}

export async function removeCheck(session: Session, name: string): Promise<ListedCheck[]> {
  const found = named(session, 'check', (await stepsOf(session)).checks, name);
  await changeSteps(session, (steps) => (steps.checks = steps.checks.filter((each) => each.name !== name)));
  return checkRows(session, [found]);
}

/** Runs one check, or all, on each loaded month of a period. It holds nothing. */
export async function runStoredChecks(
  session: Session,
  name: string | undefined,
  { period }: { period?: string },
): Promise<CheckRow[]> {
  const { checks: stored } = await stepsOf(session);
  const checks = name === undefined ? stored : [named(session, 'check', stored, name)];
  if (checks.length === 0)
    throw new FlightgraphError(
      `The dataset "${session.dataset}" has no check. Add one with \`flightgraph check add\`.`,
      'no-such-check',
      { dataset: session.dataset },
    );
  const data = await openData(session, { period }, { readsRoutes: false, withSpares: true });
  const rows: CheckRow[] = [];
  try {
    for await (const month of data.eachMonth()) {
      const done = rows.length / checks.length;
      session.listener.onProgress([
        { subject: formatPeriod(data.period), stage: 'check', done, total: data.months.length },
      ]);
      rows.push(...(await runChecks(month, checks)));
    }
    return rows;
  } finally {
    session.listener.onProgress([]);
    await data.close();
  }
}
