import type { Command } from 'commander';
import { describeMonths } from '../../model/calendar/month.ts';
import { gapsIn, type State, STATUS_COLUMNS, type StatusRow } from '../../model/ledger/status.ts';
import { formatCount } from '../../util/words.ts';
import { type CommonFlags, define, withCommon } from '../flags.ts';
import { inSession } from '../in-session.ts';
import { explained } from '../output/outcome.ts';
import { printAll } from '../output/print.ts';
import { type Colour, paint, printable, tell, write } from '../output/terminal.ts';

/** Beyond this, a terminal lists only the months that are not simply loaded. The grid shows them all. */
const MONTHS_LISTED = 12;

export function status(program: Command): void {
  withCommon(define(program, 'status', 'Show the state of every month', 'status --dataset demo', 'status --check'))
    .option('--check', 'exit with 1 if anything is failed, held or overdue, or no worker is polling')
    .action((flags: CommonFlags & { check?: boolean }) =>
      inSession(flags, async (session) => {
        const { checkStatus, knownStatus } = await import('../../client/status.ts');
        const { rows, isWhole } = await knownStatus(session);
        if (!isWhole) process.exitCode = 1;
        if (flags.format === 'table') await printTable(rows, session.dataset);
        else await printAll(STATUS_COLUMNS, rows, flags.format);
        const gaps = isWhole ? gapsIn(rows) : [];
        if (gaps.length > 0) {
          const line = `No file has been delivered for ${describeMonths(gaps)}.`;
          if (flags.format === 'table') await write(`\n${line}\n`);
          else tell(line);
        }
        if (flags.check) await checkStatus(session, rows);
      }),
    );
}

async function printTable(rows: StatusRow[], dataset: string): Promise<void> {
  if (rows.length === 0)
    return write(`The dataset "${dataset}" is empty. Load a file with \`flightgraph ingest FILE\`.\n`);
  const hasGrid = process.stdout.isTTY && rows.some(({ month }) => month !== null);
  const isQuiet = ({ state }: StatusRow): boolean => ['loaded', 'available', 'removed'].includes(state);
  const listed =
    hasGrid && rows.length > MONTHS_LISTED ? rows.filter((row) => !isQuiet(row) || row.partialThrough) : rows;
  if (hasGrid) await write(statusGrid(rows) + (listed.length > 0 ? '\n' : ''));
  const brief = listed.map((row) => ({
    ...{ ...row, error: null, workflowId: isQuiet(row) ? null : row.workflowId },
    routesOnly: row.routesOnly ? true : null,
  }));
  if (brief.length > 0) await printAll(STATUS_COLUMNS, brief, 'table');
  for (const row of rows) if (row.error !== null) await write(`\n${printable(explained(row, dataset))}\n`);
}

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

type Shown = State | 'partial' | 'routes only';

const shownOf = ({ state, partialThrough, routesOnly }: StatusRow): Shown =>
  state !== 'loaded' ? state : partialThrough ? 'partial' : routesOnly ? 'routes only' : state;

/** Each state has a shape as well as a colour. */
const MARKS: Record<Shown, [mark: string, colour: Colour]> = {
  loaded: ['■', 'green'],
  'routes only': ['▤', 'green'],
  partial: ['◧', 'green'],
  running: ['▸', 'cyan'],
  failed: ['✗', 'red'],
  held: ['!', 'yellow'],
  available: ['□', 'dim'],
  strays: ['◦', 'dim'],
  removed: ['–', 'dim'],
};

/** A line for each year and a mark for each month, with the year's loaded flights and a key. */
export function statusGrid(rows: StatusRow[]): string {
  const byMonth = new Map(rows.flatMap((row) => (row.month ? [[row.month, row] as const] : [])));
  const years = [...new Set([...byMonth.keys()].map((month) => month.slice(0, 4)))];
  const markOf = (state: Shown): string => paint(MARKS[state][1], MARKS[state][0]);
  const lines = years.map((year) => {
    const cells = MONTHS.map((_, index) => byMonth.get(`${year}-${String(index + 1).padStart(2, '0')}`));
    const flights = cells.reduce((sum, row) => sum + (row?.state === 'loaded' ? (row.flights ?? 0) : 0), 0);
    const marks = cells.map((row) => ` ${row ? markOf(shownOf(row)) : paint('dim', '·')} `);
    return `${year}  ${marks.join(' ')} ${formatCount(flights).padStart(11)}`;
  });
  const key = (Object.keys(MARKS) as Shown[]).flatMap((state) => {
    const count = [...byMonth.values()].filter((row) => shownOf(row) === state).length;
    return count > 0 ? [`${markOf(state)} ${count} ${state}`] : [];
  });
  const head = paint('bold', `      ${MONTHS.join(' ')} ${'loaded'.padStart(11)}`);
  return `${[head, ...lines, '', key.join('   ')].join('\n')}\n`;
}
