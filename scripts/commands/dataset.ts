import { createInterface } from 'node:readline';
import type { Command } from 'commander';
import { FlightgraphError, UsageError } from '../../model/errors.ts';
import { DATASET_COLUMNS } from '../../model/ledger/dataset-row.ts';
import { counted } from '../../util/words.ts';
import { type CommonFlags, define, withFormat } from '../cli/flags.ts';
import { inSession } from '../cli/in-session.ts';
import type { DatasetContents } from '../operations/drop-dataset.ts';
import { print } from '../output/print.ts';
import { tell, write } from '../output/terminal.ts';

export function dataset(program: Command): void {
  const parent = define(program, 'dataset', 'List the datasets, or delete one', 'dataset list');

  withFormat(define(parent, 'list', 'List the datasets with their months', 'dataset list')).action(
    ({ format }: Pick<CommonFlags, 'format'>) =>
      inSession({}, async (session) => {
        const { listDatasets } = await import('../operations/list-datasets.ts');
        await print({ columns: DATASET_COLUMNS, rows: await listDatasets(session) }, format, Infinity);
      }),
  );

  define(parent, 'drop <name>', 'Delete a dataset for good, with its files in raw/', 'dataset drop demo')
    .option('--yes', 'delete without asking')
    .action((name: string, { yes }: { yes?: boolean }) =>
      inSession({ dataset: name }, async (session) => {
        const { dropDataset, planDrop } = await import('../operations/drop-dataset.ts');
        tell(describe(await planDrop(session)));
        if (!yes) await confirm();
        await dropDataset(session);
        await write(`The dataset "${name}" is deleted.\n`);
      }),
    );
}

function describe({ dataset, objects, bytes, nodes, relationships, schedules, workflows }: DatasetContents): string {
  return [
    `Dropping the dataset "${dataset}" deletes for good:`,
    `  in the bucket  ${counted(objects, 'object')} of ${counted(bytes, 'byte')}, the delivered files in raw/ among them`,
    `  in Neo4j       ${counted(nodes, 'node')} and ${counted(relationships, 'relationship')}`,
    `  in Temporal    ${counted(schedules, 'schedule')} and ${counted(workflows, 'open workflow')}`,
  ].join('\n');
}

async function confirm(): Promise<void> {
  if (!process.stdin.isTTY || !process.stderr.isTTY) {
    throw new UsageError('Nothing was deleted. There is no terminal to ask on, so add --yes.');
  }
  process.stderr.write('Delete all of this? [y/N] ');
  const lines = createInterface({ input: process.stdin });
  const answer = await new Promise<string>((resolve) => lines.once('line', resolve).once('close', () => resolve('')));
  lines.close();
  if (!/^y(es)?$/i.test(answer.trim())) throw new FlightgraphError('Nothing was deleted.');
}
