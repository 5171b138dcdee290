// What Load or Import would do with dropped files, with the columns from which a wrong or refused reading can be corrected.
import type { DeliverOptions } from '../../client/deliver.ts';
import { listOptionsOf } from '../../client/field-flags.ts';
import { inspect } from '../../client/inspect.ts';
import { localFiles } from '../../client/local-files.ts';
import { readOptionsOf, type ReferenceOptions } from '../../client/options.ts';
import { readLists } from '../../client/read-files.ts';
import type { Session } from '../../client/session.ts';
import { columnsOf } from '../../formats/columns/column.ts';
import { compareRows } from '../../formats/compare-months.ts';
import type { LocalFile } from '../../formats/containers/local-file.ts';
import type { Reading } from '../../formats/rows/read-parts.ts';
import { FlightgraphError, readOr } from '../../model/errors.ts';
import { comparer } from '../../model/ledger/comparisons.ts';
import { enterReading, openDelivery } from '../../model/ledger/deliveries.ts';
import type { Delivery, ReadingManifest } from '../../model/records/delivery.ts';
import { FORMAT_VERSION } from '../../model/schema.ts';
import { readMonthManifest } from '../../stores/bucket/clean.ts';
import { nextStamp, readLedger } from '../../stores/bucket/ledger.ts';
import { readImportedReference } from '../../stores/bucket/reference.ts';
import { readSteps } from '../../stores/bucket/steps.ts';
import { scratchOf } from '../../stores/stores.ts';
import { mapLimited } from '../../util/async.ts';
import { counted } from '../../util/words.ts';
import type { FileColumn, Preview } from '../protocol.ts';

const EXAMPLES = 3;
const LONGEST_EXAMPLE = 40;

/** Collects the columns of each table that the session reads. */
function watchTables(session: Session, dateFormat?: string): FileColumn[][] {
  const seen: FileColumn[][] = [];
  session.listener.onTable = (table) =>
    seen.push(
      columnsOf(table, dateFormat).map(({ label, argument, values }) => ({
        label,
        argument,
        examples: [...new Set(values())].slice(0, EXAMPLES).map((text) => text.slice(0, LONGEST_EXAMPLE)),
      })),
    );
  return seen;
}

function refused(error: unknown, seen: FileColumn[][]): Preview {
  if (!(error instanceof FlightgraphError)) throw error;
  return { columns: seen.at(-1) ?? [], refusal: error.message, effects: [] };
}

export async function preview(session: Session, paths: string[], flags: DeliverOptions): Promise<Preview> {
  const seen = watchTables(session, flags.dateFormat);
  const { table: imported } = await readImportedReference(await session.bucket(), session.dataset);
  let foreseen: Pick<Preview, 'effects' | 'refusal'> = { effects: [], refusal: null };
  const onReading = async (reading: Reading, parts: readonly LocalFile[]): Promise<void> => {
    const { refusal } = reading.report;
    foreseen = refusal === null ? await foresee(session, reading, parts, flags) : { effects: [], refusal };
  };
  try {
    const reading = await inspect(session, paths, flags, { imported, onReading });
    // A zip may begin with a table that was passed over.
    const used = reading.report.tables[0]?.columns?.used.map(({ column }) => column) ?? [];
    const columns = seen.find((table) => table.some(({ label }) => used.includes(label))) ?? [];
    return { columns, ...foreseen, reading };
  } catch (error) {
    return refused(error, seen);
  }
}

/** Has the stage `accept` decide on a copy of the ledger. */
async function foresee(
  { dataset, stores }: Session,
  { kind, months, report, rejectedByPart }: Reading,
  files: readonly LocalFile[],
  flags: DeliverOptions,
): Promise<Pick<Preview, 'effects' | 'refusal'>> {
  const { bucket, parquet, scratch } = await stores();
  const [ledger, { checks }] = await Promise.all([readLedger(bucket, dataset), readSteps(bucket, dataset)]);
  const parts = files.map(({ name }, at) => ({
    name,
    key: '',
    size: 0,
    sha256: '',
    etag: '',
    rejected: rejectedByPart[at] ?? 0,
  }));
  const { force = false, append } = flags;
  const [format, id, read] = [FORMAT_VERSION, nextStamp(ledger), readOptionsOf(flags)];
  const delivery: Delivery = { format, id, dataset, parts, read, load: true, force, append, routesOnly: null };
  const reading: ReadingManifest = {
    ...{ format, reading: id, kind, readerVersion: 0, referenceVersion: '', options: read },
    ...{ sources: parts, report, rejects: null, months },
  };
  const compare = await comparer(delivery, reading, async (month, earlier) => {
    const stored = mapLimited(earlier, 8, async (other) =>
      parquet.path((await readMonthManifest(bucket, dataset, month, other)).parquet.key),
    );
    const [paths, path = ''] = [await readOr(stored), months.find((own) => own.month === month)?.path];
    return paths ? scratch.use((folder) => compareRows(kind, paths, path, { scratch: folder })) : undefined;
  })(ledger);
  try {
    openDelivery(ledger, delivery);
    const decided = enterReading(ledger, delivery, reading, { compare, failed: [], hasOtherKindInGraph: false });
    const effects = [
      ...decided.months.flatMap((each) =>
        each.verdict === 'accepted' ? [] : each.message.replace(' is held', ' would be held'),
      ),
      ...decided.notices,
      ...(checks.length > 0
        ? [`The dataset’s ${counted(checks.length, 'check')} will run on the files, and may hold a month.`]
        : []),
    ];
    return { effects, refusal: null };
  } catch (error) {
    return { effects: [], refusal: refused(error, []).refusal };
  }
}

export async function previewLists(session: Session, paths: string[], flags: ReferenceOptions): Promise<Preview> {
  const seen = watchTables(session);
  const effects: string[] = [];
  const listener = { ...session.listener, say: (line: string) => effects.push(line) };
  try {
    const { imported } = await readLists(
      await localFiles(paths),
      listOptionsOf(flags),
      scratchOf(session.settings.home),
      listener,
    );
    return { columns: seen[0] ?? [], refusal: null, effects, lists: imported };
  } catch (error) {
    return refused(error, seen);
  }
}
