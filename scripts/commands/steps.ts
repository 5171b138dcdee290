import type { Command } from 'commander';
import type { Session } from '../../client/session.ts';
import type * as Checks from '../../client/steps/checks.ts';
import type * as Hooks from '../../client/steps/hook.ts';
import type * as Properties from '../../client/steps/properties.ts';
import type * as Questions from '../../client/steps/questions.ts';
import type { Row } from '../../model/query/table.ts';
import { LOAD_EVENTS } from '../../model/workflow/choices.ts';
import { type CommonFlags, define, withCommon, withDataset, withPeriod } from '../flags.ts';
import { inSession } from '../in-session.ts';
import { printAll } from '../output/print.ts';
import { printable, write } from '../output/terminal.ts';

type Flags = CommonFlags & { period?: string; name?: string };
type Work<Argument, Result> = (session: Session, argument: Argument, flags: Flags) => Promise<Result>;

const questions = (): Promise<typeof Questions> => import('../../client/steps/questions.ts');
const checks = (): Promise<typeof Checks> => import('../../client/steps/checks.ts');
const hooks = (): Promise<typeof Hooks> => import('../../client/steps/hook.ts');
const properties = (): Promise<typeof Properties> => import('../../client/steps/properties.ts');

const NAME_HELP = "the name to store one file under (default: the file's)";

function run<Argument, Result>(
  command: Command,
  work: Work<Argument, Result>,
  show: (result: Result, flags: Flags) => Promise<void>,
): void {
  command.action(() => {
    const flags = command.opts<Flags>();
    const [argument] = command.processedArgs as [Argument];
    return inSession(flags, async (session) => show(await work(session, argument, flags), flags));
  });
}

function listing(columns: string[]): <Argument>(command: Command, work: Work<Argument, Row[]>) => void {
  return (command, work) => run(withCommon(command), work, (rows, { format }) => printAll(columns, rows, format));
}

function showing(command: Command, work: Work<string, string>): void {
  const shown = (text: string): string => (process.stdout.isTTY ? text.split(/\r?\n/).map(printable).join('\n') : text);
  run(withDataset(command), work, (text) => write(shown(text.endsWith('\n') ? text : `${text}\n`)));
}

export function question(program: Command): void {
  const parent = define(
    program,
    'question',
    'Keep a SQL statement as an analysis of your own',
    'question add worst.sql',
  ).helpCommand(false);
  const rows = listing(['name', 'description', 'parameters']);
  rows<string[]>(
    define(parent, 'add <files...>', 'Try and store .sql files, or a folder of them', 'question add worst.sql').option(
      '--name <name>',
      NAME_HELP,
    ),
    async (session, files, flags) => (await questions()).addQuestions(session, files, flags),
  );
  rows(define(parent, 'list', "List the dataset's questions", 'question list'), async (session) =>
    (await questions()).listQuestions(session),
  );
  showing(
    define(
      parent,
      'show <name>',
      "Print a question's SQL, or that of a built-in table",
      'question show punctuality > mine.sql',
    ),
    async (session, name) => (await questions()).showQuestion(session, name),
  );
  rows<string>(
    define(parent, 'remove <name>', 'Delete a question; archived runs keep its results', 'question remove worst'),
    async (session, name) => (await questions()).removeQuestion(session, name),
  );
}

export function check(program: Command): void {
  const parent = define(
    program,
    'check',
    'Hold any month in which a SQL statement finds rows',
    'check add no-sea.sql',
  ).helpCommand(false);
  const rows = listing(['name', 'description', 'warn', 'wholeMonths', 'forced']);
  rows<string[]>(
    define(parent, 'add <files...>', 'Store .sql files, or a folder of them, as checks', 'check add no-sea.sql')
      .option('--name <name>', NAME_HELP)
      .option('--warn', 'only warn, and hold nothing')
      .option('--whole-months', 'skip it while a month is partial'),
    async (session, files, flags) => (await checks()).addChecks(session, files, flags),
  );
  rows(define(parent, 'list', "List the dataset's checks", 'check list'), async (session) =>
    (await checks()).listChecks(session),
  );
  showing(define(parent, 'show <name>', "Print a check's SQL", 'check show no-sea'), async (session, name) =>
    (await checks()).showCheck(session, name),
  );
  rows<string>(
    define(parent, 'remove <name>', 'Delete a check; what it holds stays held', 'check remove no-sea'),
    async (session, name) => (await checks()).removeCheck(session, name),
  );
  listing(['month', 'check', 'result', 'rows', 'message'])<string | undefined>(
    withPeriod(
      define(parent, 'run [name]', 'Run one check, or all, on the months that are loaded', 'check run --period 2024'),
    ),
    async (session, name, flags) => {
      const results = await (await checks()).runStoredChecks(session, name, flags);
      if (results.some(({ result }) => result === 'failed')) process.exitCode = 1;
      return results;
    },
  );
}

export function hook(program: Command): void {
  const example = 'hook set --events loaded,archived --workflow refreshDashboards --task-queue analytics';
  const parent = define(
    program,
    'hook',
    'Tell the webhook, or start a workflow of yours, after each load',
    example,
  ).helpCommand(false);
  const rows = listing(['events', 'workflow', 'taskQueue']);
  rows(
    define(parent, 'set', 'Say who hears of a load', example)
      .option('--events <events>', `what the webhook is also told of: ${LOAD_EVENTS.join(', ')}`)
      .option('--workflow <type>', 'a Temporal workflow to start when what a month publishes changes')
      .option('--task-queue <name>', "that workflow's task queue"),
    async (session, _, flags) => (await hooks()).setHook(session, flags as object),
  );
  rows(define(parent, 'show', 'Print the hook', 'hook show'), async (session) => (await hooks()).showHook(session));
  rows(define(parent, 'remove', 'Tell nobody of loads', 'hook remove'), async (session) =>
    (await hooks()).removeHook(session),
  );
}

export function property(program: Command): void {
  const example = 'property add taxiOut WHEELS_OFF';
  const description = 'Put further columns on the single flights or trips in Neo4j';
  const parent = define(program, 'property', description, example).helpCommand(false);
  const rows = listing(['name', 'type', 'months']);
  rows<string[]>(
    define(parent, 'add <columns...>', 'Choose columns, by their names in `sql`', example),
    async (session, names) => (await properties()).addProperties(session, names),
  );
  rows(
    define(parent, 'list', 'List the chosen columns, and the months that have them', 'property list'),
    async (session) => (await properties()).listProperties(session),
  );
  rows<string[]>(
    define(parent, 'remove <columns...>', 'Leave columns out of later loads', 'property remove taxiOut'),
    async (session, names) => (await properties()).removeProperties(session, names),
  );
}
