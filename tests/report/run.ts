// What an archive run hands to the report, made from files by the real reader and analyses, with no service.
import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { archiveOutcomes } from '../../analysis/running/archive.ts';
import { readDelivery } from '../../formats/read-delivery.ts';
import { loadAirportTable } from '../../formats/flights/airport-table.ts';
import { readReference } from '../../formats/read-reference.ts';
import { describerOf, joinLists } from '../../formats/describe-places.ts';
import { addMonths, monthsBetween } from '../../model/calendar/month.ts';
import { OPEN_SCANS } from '../../stores/scans/kinds.ts';
import { once } from '../../util/once.ts';
import { formatPeriod, includesMonth, parsePeriod } from '../../model/calendar/period.ts';
import { NOTHING_IMPORTED } from '../../model/network/reference.ts';
import { combineRoutes } from '../../model/network/routes.ts';

const partAt = (path) => ({ name: basename(path), path });

/** Reads a file as a dataset. `runOf` then gives the input of `renderReport` for a period, by default all of it. */
export async function datasetOf(path, folder, { options = {}, reference = null, name = 'test' } = {}) {
  const scratch = () => mkdtempSync(join(folder, 'scratch-'));
  const imported = reference ? (await readReference(partAt(reference), scratch())).table : NOTHING_IMPORTED;
  const airports = await loadAirportTable(imported);
  const reading = await readDelivery({ parts: [partAt(path)], options, imported, scratch: scratch() });
  const { kind } = reading;
  const loaded = reading.months.filter(({ stray }) => !stray);
  const describe = await describerOf(kind, imported, (await joinLists(kind, imported, loaded)).places);
  const opened = [];

  async function open(files, nodes) {
    const input = { files, places: nodes, carrier: null, spillFolder: join(folder, 'spill') };
    opened.push(await OPEN_SCANS[kind](input));
    return opened.at(-1);
  }

  const routesOf = new Map();
  for (const month of loaded) routesOf.set(month, await (await open([month], [])).routes());

  function dataOf(period) {
    const files = loaded.filter(({ month }) => includesMonth(period, month));
    if (files.length === 0) return null;
    const routes = files.flatMap((month) => routesOf.get(month));
    const nodes = [...new Set(routes.flatMap((route) => [route.origin, route.destination]))].sort().map(describe);
    const network = { places: nodes, routes: combineRoutes(routes, nodes, kind) };
    const known = files.flatMap(({ flights, quality }) =>
      quality.filter(({ missing, bad }) => missing + bad < flights),
    );
    const span = monthsBetween(period.first, period.last);
    return {
      kind,
      files,
      span,
      months: files.map(({ month }) => month),
      carrier: null,
      columns: new Set(known.map(({ column }) => column)),
      network: async () => network,
      scans: once(() => open(files, nodes)),
      quality: async () => files.map(({ month, flights, quality }) => ({ month, flights, columns: quality })),
      carrierNames: async () => new Map(imported.carriers.map((carrier) => [carrier.code, carrier.name])),
      other: async (other) => dataOf(other),
      previous: async () => dataOf({ first: addMonths(span[0], -span.length), last: addMonths(span[0], -1) }),
    };
  }

  const bytes = readFileSync(path);
  const sha256 = createHash('sha256').update(bytes).digest('hex');
  const sources = [{ name: basename(path), key: `raw/${basename(path)}`, size: bytes.length, sha256 }];
  const { rejected } = reading.report;

  async function runOf(text = `${loaded[0].month}..${loaded.at(-1).month}`) {
    const period = parsePeriod(text);
    const data = dataOf(period);
    const outcomes = [];
    for await (const outcome of archiveOutcomes(data)) outcomes.push(outcome);
    const done = outcomes.filter((outcome) => 'rows' in outcome);
    const manifest = {
      version: '0.1.0',
      dataset: name,
      run: `20260105T060000000Z-${sha256.slice(0, 12)}`,
      period: formatPeriod(period),
      createdAt: '2026-01-05T06:00:00.000Z',
      missingMonths: data.span.filter((month) => !data.months.includes(month)),
      referenceVersion: airports.idVersion,
      inputs: data.files.map(({ month, flights }) => ({
        month,
        flights,
        rejected,
        sources: sources.map((source, at) => ({ ...source, rejected: at === 0 ? rejected : 0 })),
      })),
      results: done.map((outcome) => ({ ...outcome, rows: outcome.rows.length })),
      skipped: outcomes.filter((outcome) => 'reason' in outcome),
    };
    return { data, manifest, results: new Map(done.map((outcome) => [outcome.name, outcome.rows])) };
  }

  return { runOf, close: () => opened.splice(0).forEach((scans) => scans.close()) };
}
