import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ReportOptions } from '../../client/analyze.ts';
import type { ExportOptions } from '../../client/export.ts';
import { KIND_NAMES } from '../../model/kinds.ts';
import { EXPORT_FORMATS } from '../../model/workflow/choices.ts';
import { type CommonFlags, define, withCommon, withDataset, withFiles, withPeriod, withRetryFor } from '../flags.ts';
import { inSession } from '../in-session.ts';
import { print } from '../output/print.ts';
import { printable, write } from '../output/terminal.ts';

export function report(program: Command): void {
  const description = "Write a period's report as one HTML file, analysing first if need be";
  const examples = ['report --period 2024 --out 2024.html', 'report --file On_Time_2024_1.zip'];
  withFiles(withRetryFor(withDataset(withPeriod(define(program, 'report', description, ...examples)))))
    .option('--out <file>', 'where to write it (default: DATASET-PERIOD.html; with --file, FILE-PERIOD.html)')
    .action((flags: Pick<CommonFlags, 'dataset'> & ReportOptions) =>
      inSession(flags, async (session) => {
        const { writeReport } = await import('../../client/analyze.ts');
        await write(`${printable(await writeReport(session, flags))}\n`);
      }),
    );
}

export function exportCommand(program: Command): void {
  const command = define(
    program,
    'export',
    "Write a period's network for Gephi, NetworkX, QGIS, kepler.gl, GraphFrames or pandas",
    'export --period 2024 --to gexf --out 2024.gexf',
    'export --to parquet --with flights --out graph --file On_Time_2024_1.zip',
  )
    .addOption(new Option('--to <format>', 'the format, unless the ending of --out says it').choices(EXPORT_FORMATS))
    .requiredOption('--out <path>', 'the file to write; for parquet, the folder')
    .option('--by <by>', 'what a route weighs, as for query pagerank (default: flights)')
    .addOption(new Option('--with <rows>', 'for parquet: also write these one by one').choices(KIND_NAMES))
    .option('--carrier <code>', "only this carrier's flights");
  withFiles(withDataset(withPeriod(command))).action((flags: Pick<CommonFlags, 'dataset'> & ExportOptions) =>
    inSession(flags, async (session) => {
      const { exportNetwork } = await import('../../client/export.ts');
      for (const path of await exportNetwork(session, flags)) await write(`${printable(path)}\n`);
    }),
  );
}

export function cypher(program: Command): void {
  const command = define(
    program,
    'cypher <statement>',
    'Run a read-only Cypher statement, in which $dataset is the dataset',
    `cypher 'MATCH (a:Airport {dataset: $dataset}) RETURN a.state AS state, count(*) AS airports'`,
    `cypher 'MATCH (:Airport {dataset: $dataset, code: $from})-[c:CONNECTS]->() RETURN count(c)' --param from=ATL`,
  );
  command.option('--param <name=value>', 'a parameter: JSON, or else text; give it once for each', withParameter);
  command.option('--partial', 'run it even if it would count single flights twice, or miss a month of them');
  withCommon(command).action(
    (statement: string, flags: CommonFlags & { partial?: boolean; param?: Record<string, unknown> }) =>
      inSession(flags, async (session) => {
        const { runCypher } = await import('../../client/cypher.ts');
        await print(await runCypher(session, statement, flags.param ?? {}, flags), flags.format);
      }),
  );
}

function withParameter(given: string, earlier: Record<string, unknown> = {}): Record<string, unknown> {
  const [, name, text = ''] = /^\$?(\w+)=(.*)$/s.exec(given) ?? [];
  if (name === undefined) throw new InvalidArgumentError('Write it as name=value, such as from=SFO.');
  try {
    return { ...earlier, [name]: /^-?[1-9]\d*$/.test(text) ? BigInt(text) : (JSON.parse(text) as unknown) };
  } catch {
    if (/^[[{"]/.test(text))
      throw new InvalidArgumentError('That is not JSON. A list of texts is written as ["SFO", "OAK"].');
    return { ...earlier, [name]: text };
  }
}
