import type { Command } from 'commander';
import { describeMonths } from '../../model/calendar/month.ts';
import { type CommonFlags, define, withCommon } from '../cli/flags.ts';
import { inSession } from '../cli/in-session.ts';
import { datasetFlag } from '../output/outcome.ts';
import { printAll } from '../output/print.ts';
import { tell } from '../output/terminal.ts';

export function reference(program: Command): void {
  const description = 'Import a list of airports, carriers or stations';
  withCommon(define(program, 'reference <files...>', description, 'reference T_MASTER_CORD.csv')).action(
    (files: string[], flags: CommonFlags) =>
      inSession(flags, async (session) => {
        const { importReference } = await import('../operations/reference.ts');
        const { imported, staleMonths } = await importReference(session, files);
        await printAll(['file', 'kind', 'rows'], imported, flags.format);
        const [first, last] = [staleMonths[0], staleMonths.at(-1)];
        if (first === undefined || last === undefined) return;
        tell(
          `An airport ID has a new code, and ${describeMonths(staleMonths)} still ${staleMonths.length > 1 ? 'have' : 'has'} the old one. To read the files again, run \`flightgraph backfill ${first} ${last} --only all${datasetFlag(session.dataset)}\`. A code that a file gives itself stays.`,
          'yellow',
        );
      }),
  );
}
