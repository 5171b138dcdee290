import { type Command, Option } from 'commander';
import type { ReferenceOptions } from '../../client/options.ts';
import { describeMonths } from '../../model/calendar/month.ts';
import { datasetFlag } from '../../model/dataset.ts';
import type { ListMatch } from '../../model/network/reference.ts';
import { LIST_FIELDS, LIST_NAMES } from '../../model/workflow/choices.ts';
import { type CommonFlags, define, withCommon, withReadingFlags } from '../flags.ts';
import { inSession } from '../in-session.ts';
import { printAll } from '../output/print.ts';
import { tell } from '../output/terminal.ts';

export function reference(program: Command): void {
  const description = 'Import a list of airports, carriers or stations';
  const examples = ['reference T_MASTER_CORD.csv', 'reference station_information.json --column code=short_name'];
  const command = withCommon(define(program, 'reference <files...>', description, ...examples));
  withReadingFlags(command, (name) => name === 'encoding')
    .option(
      '--column <field=header>',
      `the column of a field, repeatable: ${LIST_FIELDS.join(', ')}`,
      (flag: string, earlier: string[] | undefined) => [...(earlier ?? []), flag],
    )
    .addOption(
      new Option('--kind <kind>', 'what the list is of, where its columns do not show that').choices(LIST_NAMES),
    )
    .action((files: string[], flags: CommonFlags & ReferenceOptions) =>
      inSession(flags, async (session) => {
        const { importReference } = await import('../../client/reference.ts');
        const { imported, matches = [], staleMonths } = await importReference(session, files, flags);
        await printAll(['file', 'kind', 'rows'], imported, flags.format);
        const isOpen = ({ file, verdict }: ListMatch): boolean =>
          (verdict === 'ambiguous' || verdict === 'contradicted') &&
          imported.some((one) => `${file}/`.startsWith(`${one.file}/`));
        if (matches.some(isOpen)) process.exitCode = 1;
        const [first, last] = [staleMonths[0], staleMonths.at(-1)];
        if (first === undefined || last === undefined) return;
        tell(
          `An airport ID has a new code, and ${describeMonths(staleMonths)} still ${staleMonths.length > 1 ? 'have' : 'has'} the old one. To read the files again, run \`flightgraph backfill ${first} ${last} --only all${datasetFlag(session.dataset)}\`. A code that a file gives itself stays.`,
          'yellow',
        );
      }),
    );
}
