// One month, from its raw files to its latest run.
import type { Month } from '../../model/calendar/month.ts';
import type { Failure, MonthEntry } from '../../model/ledger/ledger.ts';
import { type Load, sparesOf } from '../../model/ledger/load.ts';
import { countedPieces } from '../../model/ledger/pieces.ts';
import { type Finding, reload } from '../../model/verification/finding.ts';
import { isRunOf } from '../../model/verification/records.ts';
import { awaitsBackfill, compareStanding, failedMonth } from '../../model/verification/standing.ts';
import { deliveryWorkflowId, monthWorkflowId } from '../../model/workflow/names.ts';
import { describeOpen, stageOf } from '../../monitoring/workflow-runs.ts';
import { mapLimited } from '../../util/async.ts';
import { counted } from '../../util/words.ts';
import { latestRun, verifyLatestRun } from './archive.ts';
import { CleanFiles } from './clean.ts';
import type { BucketContext } from './context.ts';
import { verifyLoad } from './graph.ts';
import { verifyPublished } from './published.ts';
import { type RawFolder, verifyRaw } from './raw.ts';

/** What the ledger and the graph say of a month. */
export interface MonthState {
  month: Month;
  entry: MonthEntry | undefined;
  loads: Load[];
  /** False for a dataset of an earlier release, until its migrations have run. */
  hasPublished: boolean;
}

/** `running` while a workflow is at work on the month. Otherwise the month's failure, if it has one. */
export async function workOn(
  { temporal, dataset }: BucketContext,
  { month, entry }: MonthState,
): Promise<'running' | Failure | null> {
  // A delivery is asked first, since it starts the month's workflow and outlasts it.
  const ids = [
    ...(entry?.accepted ? [deliveryWorkflowId(dataset, entry.accepted.delivery)] : []),
    monthWorkflowId(dataset, month),
  ];
  let failure = entry?.failure ?? null;
  for (const id of ids) {
    const open = temporal && (await describeOpen(temporal, id));
    if (!open) continue;
    failure = stageOf(open).failure;
    if (!failure) return 'running';
  }
  return failure;
}

/** The findings come in the order in which their mends work. */
export async function verifyMonth(
  context: BucketContext,
  rawFolder: RawFolder,
  state: MonthState,
  failure: Failure | null,
): Promise<{ findings: Finding[]; isAvailable: boolean }> {
  const { graph, temporal, scratch } = context;
  const { month, entry, loads } = state;
  const accepted = entry?.removed === null ? entry.accepted : null;
  const published = accepted ? loads.find((load) => load.state === 'published') : undefined;
  const isSettled = graph && state.hasPublished && !failure;

  const pieces = accepted ? countedPieces(accepted) : [];
  const raws = await mapLimited(pieces, 1, (piece) =>
    verifyRaw(context, rawFolder, month, piece, Boolean(accepted?.pieces)),
  );
  const contents = await scratch.use(async (folder): Promise<Finding[]> => {
    const clean = new CleanFiles(context, month, folder);
    for (const piece of pieces) await clean.verifyAccepted(piece);
    // Pieces are joined when their month is loaded, so until then there is nothing more to check.
    if (accepted?.pieces && published?.reading === accepted.reading) await clean.verifyJoined(accepted);
    const file = published && (await clean.verifyLoad(published));
    const mend = [...raws.flatMap(({ deliverFirst }) => deliverFirst), ...reload(month)];
    const doubles = file ? await clean.doublesIn(published.reading) : 0;
    const problem = `An earlier release read this month, and may have counted ${counted(doubles, file?.kind.edge ?? '')} twice.`;
    return [
      ...(doubles > 0 ? [{ month, check: 'clean', problem, mend: [['upgrade', '--yes']] } satisfies Finding] : []),
      ...[...clean.problems].map((problem): Finding => ({ month, check: 'clean', problem, mend })),
      ...(isSettled && (file ?? (entry?.removed && loads.length === 0))
        ? await verifyPublished(context, month, file ? { ...file, spares: sparesOf(published) } : null, folder)
        : []),
      ...(graph && file ? await verifyLoad(context, graph, published, file) : []),
    ];
  });
  const findings = [...raws.flatMap((raw) => raw.findings), ...contents];
  if (failure) return { findings: [...findings, failedMonth(month, failure)], isAvailable: false };
  // Without Temporal, work that is under way cannot be told from work that was left undone.
  if (!graph || !temporal) return { findings, isAvailable: false };

  const run = await latestRun(context, month);
  const wasAnalysed = Boolean(accepted && run && run.run > accepted.delivery && isRunOf(run, accepted));
  // Several pieces are all read before their month is loaded, and meanwhile it waits as an upload does.
  const wasIngested = !accepted?.pieces && raws.some((raw) => raw.wasIngested);
  const standing = { ...state, wasIngested, wasAnalysed };
  const unsettled = compareStanding(standing);
  const archive = published && unsettled.length === 0 ? verifyLatestRun(run, published) : [];
  return { findings: [...findings, ...unsettled, ...archive], isAvailable: awaitsBackfill(standing) };
}
