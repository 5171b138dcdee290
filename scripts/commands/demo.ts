import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Command } from 'commander';
import type { Session } from '../../client/session.ts';
import { allRows } from '../../model/query/table.ts';
import { isFailure } from '../../model/workflow/outcome.ts';
import { counted } from '../../util/words.ts';
import { define, withYes } from '../flags.ts';
import { inSession } from '../in-session.ts';
import { printOutcome } from '../output/outcome.ts';
import { printAll } from '../output/print.ts';
import { paint, write } from '../output/terminal.ts';
import { labelled, serviceLines } from './services.ts';

const DATASET = 'demo';
const MONTH = '2001-01';

export function demo(program: Command): void {
  const description = 'Start everything and load real flights of 2001 into the dataset "demo"';
  withYes(define(program, 'demo', description, 'demo')).action(({ yes }: { yes?: boolean }) =>
    inSession({ dataset: DATASET, yes }, async (session) => {
      const { loadDemo, prepareDemo } = await import('../../client/demo.ts');
      const report = join(session.settings.home, 'reports', `${DATASET}-${MONTH}.html`);
      const outcome = await loadDemo(session, await prepareDemo(session, MONTH, report), MONTH);
      if (outcome.months.some(isFailure)) return printOutcome(outcome, DATASET, 'table');
      await printFindings(session);
      await printWhereToGo(session, report);
    }),
  );
}

function heading(text: string): Promise<void> {
  return write(`\n${paint('bold', text)}\n`);
}

async function printFindings(session: Session): Promise<void> {
  const { query } = await import('../../client/query.ts');
  const top = async (name: string): ReturnType<typeof allRows> => {
    const { table, close } = await query(session, name, { period: MONTH, limit: 5 });
    return allRows(table).finally(close);
  };
  const [{ flights, routes, airports } = {}] = await top('summary');
  await heading(
    `January 2001: ${counted(Number(flights), 'flight')} on ${counted(Number(routes), 'route')} between ${counted(Number(airports), 'airport')}`,
  );
  await heading('The busiest routes');
  await printAll(['origin', 'destination', 'flights', 'distance'], await top('routes'), 'table');
  await heading('The top airports by PageRank');
  await printAll(['code', 'name', 'pagerank'], await top('pagerank'), 'table');
}

async function printWhereToGo(session: Session, out: string): Promise<void> {
  const { writeReport } = await import('../../client/analyze.ts');
  const { startExplorer } = await import('../../client/start-explorer.ts');
  const [explorer] = await Promise.all([
    startExplorer(session, `/datasets/${DATASET}/explore`),
    writeReport(session, { period: MONTH, out }),
  ]);
  const connections = await session.connections();
  await heading('Where things are');
  await write(
    labelled([...serviceLines(connections), ['Results', `s3://${connections.s3.bucket}/${DATASET}/archive/${MONTH}/`]]),
  );
  // In a clone, where `npm start` runs this, the command is not on the PATH.
  const command = process.env.npm_command === undefined ? 'flightgraph' : 'npx flightgraph';
  await heading('Try next');
  await write(
    labelled([
      [`${command} backfill 2001-02 2001-06 --dataset ${DATASET}`, '# the other five months'],
      [`${command} query paths --from SFO --to BTV --dataset ${DATASET}`, '# the fewest hops'],
      [`${command} ingest FILE`, '# a download of your own'],
      [`${command} down`, '# stop the services'],
    ]),
  );
  await heading('Open the report');
  await write(`  ${pathToFileURL(out).href}\n`);
  await heading('Open the explorer');
  await write(`  ${explorer}\n`);
}
