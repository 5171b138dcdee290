import { joinMonths } from '../../formats/join-months.ts';
import type { PartialMonth } from '../../model/calendar/coverage.ts';
import { type KindName, KINDS } from '../../model/kinds.ts';
import { furtherProperties, hasOutdatedEdges } from '../../model/ledger/edge-properties.ts';
import type { AcceptedMonth } from '../../model/ledger/ledger.ts';
import { contentsOf, decideMonth, enterDecision } from '../../model/ledger/load.ts';
import { countedPieces, enterCount, partialOf, wholeOf } from '../../model/ledger/pieces.ts';
import { partialIn, rowCountOf } from '../../model/records/clean-files.ts';
import type { MonthManifest } from '../../model/records/delivery.ts';
import { joinQuality, joinReports, withRepeats } from '../../model/records/join-records.ts';
import { joinSpares } from '../../model/records/spare-columns.ts';
import type { LoadedWhole } from '../../model/workflow/outcome.ts';
import type { MonthRequest } from '../../model/workflow/requests.ts';
import { findStoredMonth, readMonthManifest, storeMonth } from '../../stores/bucket/clean.ts';
import { untilPruned, updateLedger } from '../../stores/bucket/ledger.ts';
import { readSteps } from '../../stores/bucket/steps.ts';
import { abandonLoads, openLoad, publishedLoads, repointLoad } from '../../stores/graph/loads.ts';
import { unpublishLoad } from '../../stores/graph/routes.ts';
import { ensureSchema } from '../../stores/graph/schema.ts';
import { countParquet } from '../../stores/parquet/checksums.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { mapLimited } from '../../util/async.ts';
import { at } from '../../util/at.ts';
import { listSome } from '../../util/words.ts';
import type { ActivityContext } from '../context.ts';
import { settleWork } from '../failed-work.ts';

interface Figures {
  flights: number;
  rejected: number;
  partial?: PartialMonth;
  whole?: LoadedWhole;
}

type MonthPlan =
  | ({ action: 'load'; load: string; kind: KindName; routesOnly: boolean } & Figures)
  | ({ action: 'keep' } & Figures)
  | { action: 'remove' };

/** Compares the ledger with the graph, and opens the load that the month needs, if any. */
export async function plan(request: MonthRequest, context: ActivityContext): Promise<MonthPlan> {
  const { dataset, month, redo } = request;
  const { bucket, graph } = context.stores;
  const ledger = await untilPruned(bucket, dataset, context);
  // Abandoning comes before the look at what is published, so that no load of a removed month can be published after it.
  if (ledger.months[month]?.removed) await abandonLoads(graph, dataset, month);
  const [loads, { properties: chosen = [] }] = await Promise.all([
    publishedLoads(graph, dataset),
    readSteps(bucket, dataset),
  ]);
  const published = loads.find((load) => load.month === month);
  const isOutdated = request.renewsEdges && published && hasOutdatedEdges(published, chosen, loads);
  const decision = decideMonth(ledger, month, published, { redo, isOutdated });
  await updateLedger(bucket, dataset, (latest) => enterDecision(latest, month, decision, published));
  // The month has come by another way, or is no longer wanted.
  await settleWork({ dataset, key: { kind: 'download', subject: month }, failed: null }, context);
  if (decision.action === 'remove') {
    if (published) await unpublishLoad(graph, published);
    return decision;
  }

  const { kind, accepted, routesOnly } = decision;
  await ensureSchema(graph, KINDS[kind]);
  const manifest = await manifestOf(request, kind, accepted, context);
  if (accepted.isUncounted ?? manifest.flights !== accepted.flights)
    await updateLedger(bucket, dataset, (latest) => enterCount(latest.months[month], manifest));
  const contents = contentsOf(manifest, routesOnly);
  const whole = wholeOf(accepted);
  const figures: Figures = {
    ...{ flights: contents.flights, rejected: accepted.rejected, partial: partialIn(manifest) },
    whole: whole && { delivery: whole.delivery, content: whole.content, files: listSome(whole.files, 3) },
  };
  if (decision.action === 'keep') {
    await abandonLoads(graph, dataset, month);
    await repointLoad(graph, decision.published, contents);
    return { action: 'keep', ...figures };
  }
  const others = loads.filter((load) => load !== published);
  const properties = JSON.stringify(contents.routesOnly ? [] : furtherProperties(contents, chosen, others));
  const { id } = await openLoad(graph, dataset, month, { ...contents, properties });
  return { action: 'load', load: id, kind, routesOnly: contents.routesOnly, ...figures };
}

/** A month's manifest. A month of pieces first gets one Parquet file and one manifest, as a whole month has them, unless that has been done. */
export async function manifestOf(
  { dataset, month, redo }: MonthRequest,
  kind: KindName,
  accepted: AcceptedMonth,
  { stores: { bucket, parquet, scratch }, limitHeavyWork, signal, onProgress }: ActivityContext,
): Promise<MonthManifest> {
  const { reading, content, fullContent, days } = accepted;
  if (!accepted.pieces) return readMonthManifest(bucket, dataset, month, reading);
  const stored = redo ? null : await findStoredMonth(bucket, dataset, month, reading);
  if (stored) return stored;

  const counted = countedPieces(accepted);
  let done = 0;
  const pieces = await mapLimited(counted, 8, async (piece) => {
    const manifest = await readMonthManifest(bucket, dataset, month, piece.reading);
    const path = await parquet.path(manifest.parquet.key, signal);
    onProgress(++done, counted.length);
    return { ...manifest, path, turn: accepted.pieces?.indexOf(piece) ?? 0 };
  });
  const sources = pieces.flatMap((piece) => piece.sources);
  const join = async (folder: string): Promise<MonthManifest> => {
    const { path, rows, repeated, places } = await joinMonths(kind, pieces, { scratch: folder, signal });
    const expected = sumOf(pieces, rowCountOf) - repeated;
    if (rows !== expected) throw new Error(`${month}: its pieces have ${expected} rows, but ${rows} were written.`);
    const { flights, edges, values } = await countParquet({ kind: KINDS[kind], path, spillFolder: folder });
    const { format, readerVersion, referenceVersion } = at(pieces, pieces.length - 1);
    const joined = {
      ...{ format, kind, month, readerVersion, referenceVersion },
      ...{ reading, content, fullContent, flights, edges, days, sources, places, path },
      ...{ options: {}, rejects: null, stray: false, overlap: null },
      parts: sources.map((_, position) => position),
      totals: pieces.some(({ totals }) => totals) ? { rows } : undefined,
      report: withRepeats(joinReports(pieces.map(({ report }) => report)), repeated),
      quality: joinQuality(pieces, rows, values),
      spares: joinSpares(pieces.map(({ spares = [] }) => spares)),
      pieces: counted.map((piece) => piece.reading),
      partial: partialOf(month, accepted),
    };
    return storeMonth(bucket, dataset, joined, signal);
  };
  return limitHeavyWork(() => scratch.use(join));
}
