import { runChecks } from '../../analysis/sql/checks.ts';
import { describerOf, joinLists } from '../../formats/apply-lists.ts';
import type { Month } from '../../model/calendar/month.ts';
import { includesMonth } from '../../model/calendar/period.ts';
import { readOr } from '../../model/errors.ts';
import { type KindName, KINDS } from '../../model/kinds.ts';
import { stateOf } from '../../model/ledger/checking.ts';
import { enterReading } from '../../model/ledger/deliveries.ts';
import type { CheckedMonth, Ledger } from '../../model/ledger/ledger.ts';
import { contentsOf } from '../../model/ledger/load.ts';
import type { Delivery, ReadingManifest } from '../../model/records/delivery.ts';
import type { Check } from '../../model/records/steps.ts';
import { sourceTypeOf } from '../../model/sources/address.ts';
import type { DeliveryRequest } from '../../model/workflow/requests.ts';
import { readReading } from '../../stores/bucket/clean.ts';
import { readDeliveryRecord } from '../../stores/bucket/deliveries.ts';
import { readLedger, updateLedger } from '../../stores/bucket/ledger.ts';
import { digestOfChecks, readSteps } from '../../stores/bucket/steps.ts';
import { nodeCodes } from '../../stores/parquet/place-codes.ts';
import { type MonthStore, publishedMonths, viewPeriod } from '../../stores/period-view.ts';
import { mapLimited } from '../../util/async.ts';
import type { ActivityContext } from '../context.ts';
import { manifestOf } from '../month/plan.ts';
import { evidenceOn } from './accept.ts';
import { extract, transform } from './read.ts';

type Findings = Pick<CheckedMonth, 'failed' | 'faults' | 'warnings'>;

/**
 * Runs the user's checks on each month as it would be with the delivery, and notes the findings in the ledger for `accept`. The
 * first of several pieces is checked with all the others, whose own turn then finds that done. `again` says that `accept` refused it.
 */
export async function check(
  request: DeliveryRequest & { reading: string; again: boolean },
  context: ActivityContext,
): Promise<void> {
  const { dataset } = request;
  const { bucket } = context.stores;
  const { checks } = await readSteps(bucket, dataset);
  const digest = digestOfChecks(checks);
  if (digest === undefined) return;
  const ledger = await readLedger(bucket, dataset);
  const open = ledger.deliveries[request.delivery];
  if (!open || (open.checked?.checks === digest && !request.again)) return;

  const trial = structuredClone(ledger);
  const steps = new Map<string, [Month, Pick<CheckedMonth, 'from' | 'to'>][]>();
  for await (const [delivery, reading] of readTogether(request, ledger, context)) {
    if (reading.report.refusal !== null) continue;
    const before = reading.months.map(({ month }) => [month, stateOf(trial.months[month])] as const);
    // What cannot be entered is refused by its own `accept`.
    await readOr(
      evidenceOn(delivery, reading, context)(trial).then((found) => enterReading(trial, delivery, reading, found)),
    );
    steps.set(
      delivery.id,
      before.map(([month, from]) => [month, { from, to: stateOf(trial.months[month]) }]),
    );
  }

  // Each month is compared with the accepted ones, and with the earlier ones of these deliveries that passed.
  const seen = { ...ledger, kind: trial.kind, months: { ...ledger.months } };
  const findings = new Map<Month, Findings>();
  const changed = [...steps.values()].flat().flatMap(([month, { from, to }]) => (from === to ? [] : month));
  for (const month of new Set(changed.sort())) {
    if (!seen.kind || stateOf(trial.months[month]) === '') continue;
    seen.months[month] = trial.months[month];
    const found = await checkMonth({ ...seen, kind: seen.kind }, month, checks, context);
    findings.set(month, found);
    if (found.failed.length > 0) seen.months[month] = ledger.months[month];
  }

  // A warning is given once, by the last piece of its month.
  const lastOf = new Map([...steps].flatMap(([id, own]) => own.map(([month]) => [month, id] as const)));
  await updateLedger(bucket, dataset, (latest) => {
    for (const [id, own] of steps) {
      const months = own.flatMap(([month, step]) => {
        const found = findings.get(month);
        const base = stateOf(ledger.months[month]);
        return found
          ? [[month, { ...step, ...found, base, warnings: lastOf.get(month) === id ? found.warnings : [] }] as const]
          : [];
      });
      const entry = latest.deliveries[id];
      if (entry) entry.checked = { checks: digest, months: Object.fromEntries(months) };
    }
  });
}

/** The delivery, and then the pieces that wait right behind it. Those are read now, which spares their own workflows the work. */
async function* readTogether(
  { dataset, delivery: id, reading, load }: DeliveryRequest & { reading: string },
  { deliveries }: Ledger,
  context: ActivityContext,
): AsyncGenerator<[Delivery, ReadingManifest]> {
  const { bucket } = context.stores;
  const first = await readDeliveryRecord(bucket, dataset, id);
  yield [first, await readReading(bucket, dataset, reading)];
  // A piece that loads its own months came alone.
  if (!first.append || load) return;
  for (const other of Object.keys(deliveries).sort()) {
    if (other <= id || deliveries[other]?.failure) continue;
    const delivery = await readDeliveryRecord(bucket, dataset, other);
    // How a range of messages reads depends on the ranges before it, so it cannot be read ahead.
    if (!delivery.append || sourceTypeOf(delivery.origin) === 'kafka') return;
    const request = { dataset, delivery: other, load };
    const read = await readOr(
      extract(request, context).then(
        (found) => found && transform({ ...request, parts: Array.isArray(found) ? found : found.parts }, context),
      ),
    );
    if (read !== null) yield [delivery, await readReading(bucket, dataset, read)];
  }
}

function checkMonth(
  ledger: Ledger & { kind: KindName },
  month: Month,
  checks: Check[],
  context: ActivityContext,
): Promise<Findings> {
  return context.limitHeavyWork(async () => {
    const store = acceptedMonths(ledger, { ...context, limitHeavyWork: (work) => work() });
    const data = await viewPeriod(store, { period: { first: month, last: month }, carrier: null, withSpares: true });
    const rows = await runChecks(data, checks, () => context.onProgress(0, 0)).finally(() => data.close());
    const those = (result: string): typeof rows => rows.filter((row) => row.result === result);
    return {
      failed: those('failed').map((row) => row.check),
      faults: those('failed').map(({ message }) => message ?? ''),
      warnings: those('warned').map(({ message }) => `Warning: ${message ?? ''}`),
    };
  });
}

/** The months as a ledger has accepted them, whether they are loaded or not. */
function acceptedMonths({ dataset, kind, months }: Ledger & { kind: KindName }, context: ActivityContext): MonthStore {
  const { stores, signal, onProgress } = context;
  const published = publishedMonths(stores, dataset);
  return {
    ...published,
    async snapshot(period) {
      const accepted = Object.keys(months)
        .filter((month) => !period || includesMonth(period, month))
        .sort()
        .flatMap((month) =>
          months[month]?.removed === null && months[month].accepted ? { month, rows: months[month].accepted } : [],
        );
      const codes = new Set<string>();
      const manifests = await mapLimited(accepted, 2, async ({ month, rows }) => {
        const manifest = await manifestOf({ dataset, month }, kind, rows, context);
        const path = await stores.parquet.path(manifest.parquet.key, signal);
        for (const code of await stores.scratch.use((spillFolder) =>
          nodeCodes({ kind: KINDS[kind], path, spillFolder }),
        ))
          codes.add(code);
        onProgress(0, 0);
        return manifest;
      });
      const { table } = await published.reference();
      const describe = await describerOf(kind, table, (await joinLists(kind, table, manifests)).places);
      return {
        loads: manifests.map((manifest) => ({
          id: manifest.reading,
          month: manifest.month,
          ...contentsOf(manifest, true),
        })),
        places: [...codes].map(describe),
        routes: null,
      };
    },
  };
}
