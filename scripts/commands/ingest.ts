import type { Command } from 'commander';
import type { DeliverOptions } from '../../client/deliver.ts';
import type { Inspection } from '../../client/inspect.ts';
import { FlightgraphError } from '../../model/errors.ts';
import { type CommonFlags, define, withDelivery, withRoutesOnly, withRun } from '../flags.ts';
import { inSession } from '../in-session.ts';
import { printOutcome, printReading } from '../output/outcome.ts';
import { type Format, printAll } from '../output/print.ts';
import { write } from '../output/terminal.ts';

export function ingest(program: Command): void {
  const command = define(
    program,
    'ingest <files...>',
    'Deliver files, load their months into Neo4j and archive the analyses',
    'ingest On_Time_Reporting_Carrier_On_Time_Performance_1987_present_2024_1.zip',
    'ingest s3://ops-exports/flights/2024/01.zip',
    'ingest T_ONTIME_REPORTING.csv --month 2024-01',
    'ingest 2024-01-05.csv --append',
    'ingest ohare.csv --set origin=ORD --column arrivalDelay=LATE_MINS',
  );
  withRun(withRoutesOnly(withDelivery(command)))
    .option('--dry-run', 'show what would be read, with no service, and write nothing')
    .action((files: string[], flags: CommonFlags & DeliverOptions & { dryRun?: boolean }) =>
      inSession(flags, async (session) => {
        if (flags.dryRun) {
          const { inspect } = await import('../../client/inspect.ts');
          return printInspection(await inspect(session, files, flags), flags.format);
        }
        const { deliver } = await import('../../client/deliver.ts');
        await printOutcome(await deliver(session, files, flags, true), session.dataset, flags.format);
      }),
    );
}

async function printInspection({ months, report, rejects }: Inspection, format: Format): Promise<void> {
  await printReading(report, format);
  const rows = months.map(({ month, flights, rejected, note }) => ({ month, flights, rejected, note }));
  await printAll(['month', 'flights', 'rejected', 'note'], rows, format);
  const gaps = new Map<string, { column: string; missing: number; bad: number }>();
  for (const { column, inFile, missing, bad } of months.flatMap(({ quality }) => quality)) {
    const sum = gaps.get(column) ?? { column, missing: 0, bad: 0 };
    if (inFile && missing + bad > 0) gaps.set(column, { column, missing: sum.missing + missing, bad: sum.bad + bad });
  }
  if (format === 'table' && gaps.size > 0) {
    await write('\nColumns with missing or bad values\n');
    await printAll(['column', 'missing', 'bad'], [...gaps.values()], format);
  }
  if (format === 'table' && rejects.length > 0) {
    await write('\nThe first rejected rows\n');
    await printAll(['file', 'line', 'reason'], rejects, format);
  }
  const fault = report.refusal ?? report.failure;
  if (fault !== undefined) throw new FlightgraphError(fault, 'bad-input');
}

export function upload(program: Command): void {
  const description = 'Deliver and read files; a backfill or the schedule loads their months';
  withRun(withDelivery(define(program, 'upload <files...>', description, 'upload 2018.csv'))).action(
    (files: string[], flags: CommonFlags & DeliverOptions) =>
      inSession(flags, async (session) => {
        const { deliver } = await import('../../client/deliver.ts');
        await printOutcome(await deliver(session, files, flags, false), session.dataset, flags.format);
      }),
  );
}
