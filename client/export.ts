import { extname, join, resolve } from 'node:path';
import type * as z from 'zod';
import { exportedNetwork } from '../analysis/export/exported-network.ts';
import { prepareAnalysis } from '../analysis/running/prepare.ts';
import { requireSingleEdges } from '../analysis/running/requirements.ts';
import { networkText } from '../formats/export/text-formats.ts';
import { UsageError } from '../model/errors.ts';
import { KINDS } from '../model/kinds.ts';
import type { ExportedNetwork } from '../model/network/exported.ts';
import { COUNT_COLUMN } from '../model/network/network.ts';
import type { PeriodData } from '../model/query/period-data.ts';
import { EXPORT_FORMATS, type ExportFormat } from '../model/workflow/choices.ts';
import { makeOutput, writeOutput, writeParquetTable } from '../stores/disk/output.ts';
import { counted } from '../util/words.ts';
import { checkIsNotRead } from './local-files.ts';
import { checkOptions, exportFlags } from './options.ts';
import { type DataOptions, openData } from './query.ts';
import { fileRequestOf } from './quick-look/options.ts';
import type { Session } from './session.ts';

export type ExportOptions = z.infer<typeof exportFlags> & DataOptions;

/** One file of an export. Writing it gives what the user should know about it. */
interface Output {
  path: string;
  write(network: ExportedNetwork, data: PeriodData): Promise<string[]>;
}

/** Writes a period's network for other programs, and gives the paths of the files. */
export async function exportNetwork(session: Session, options: ExportOptions): Promise<string[]> {
  const { out, to = formatOf(out), by = COUNT_COLUMN, with: singles } = checkOptions(exportFlags, options);
  // This checks --by before any service is started.
  prepareAnalysis('pagerank', { by });
  if (singles && to !== 'parquet') throw new UsageError(`--with ${singles} only goes with --to parquet.`);
  const outputs = to === 'parquet' ? parquetFiles(resolve(out), singles) : [textFile(resolve(out), to)];
  for (const { path } of outputs) await checkIsNotRead(path, fileRequestOf(options));

  const data = await openData(session, options);
  try {
    if (singles && singles !== data.kind) throw new UsageError(`These are ${data.kind}. Write --with ${data.kind}.`);
    if (singles) requireSingleEdges(data, `--with ${singles}`);
    const network = await exportedNetwork(data, by);
    const notes = [...network.notes];
    for (const output of outputs) notes.push(...(await output.write(network, data)));
    for (const note of notes) session.listener.say(note);
    return outputs.map(({ path }) => path);
  } finally {
    await data.close();
  }
}

function formatOf(out: string): ExportFormat {
  const format = EXPORT_FORMATS.find((name) => extname(out).toLowerCase() === `.${name}`);
  if (!format) throw new UsageError(`Choose a format with --to: one of ${EXPORT_FORMATS.join(', ')}.`);
  return format;
}

function textFile(path: string, format: Exclude<ExportFormat, 'parquet'>): Output {
  return {
    path,
    async write(network) {
      const { chunks, notes } = networkText(network, format);
      await writeOutput(path, chunks);
      return notes;
    },
  };
}

function parquetFiles(folder: string, singles: string | undefined): Output[] {
  const file = (
    name: string,
    write: (path: string, ...given: Parameters<Output['write']>) => Promise<string[]>,
  ): Output => {
    const path = join(folder, `${name}.parquet`);
    return { path, write: (...given) => makeOutput(path, () => write(path, ...given)) };
  };
  const tables = (['vertices', 'edges'] as const).map((name) =>
    file(name, (path, network) => writeParquetTable(path, network[name]).then(() => [])),
  );
  return singles === undefined ? tables : [...tables, file(singles, (path, _, data) => writeSingles(path, data))];
}

async function writeSingles(path: string, data: PeriodData): Promise<string[]> {
  const scans = await data.scans();
  const missing = (await scans.count(null)) - (await scans.copyEdges(path));
  const { node, edge } = KINDS[data.kind];
  return missing > 0 ? [`Left out: ${counted(missing, edge)} without both ${node}s.`] : [];
}
