import { sumOf } from '../../util/arithmetic.ts';
import { compareText, listSome } from '../../util/words.ts';
import { describeDays } from '../calendar/day.ts';
import type { Month } from '../calendar/month.ts';
import type { KindName } from '../kinds.ts';
import { deliveryWorkflowId } from '../workflow/names.ts';
import type { DeliveredMonth, Ledger } from './ledger.ts';
import type { Load } from './load.ts';
import { countedPieces } from './pieces.ts';

export type DatasetRow = {
  dataset: string;
  kind: KindName | null;
  months: number;
  first: Month | null;
  last: Month | null;
  flights: number;
};

export const DATASET_COLUMNS = ['dataset', 'kind', 'months', 'first', 'last', 'flights'];

/** Counts the months that are accepted and not removed, whether or not they are loaded. */
export function rowOfLedger(dataset: string, { kind, months }: Ledger): DatasetRow {
  const accepted = Object.entries(months).flatMap(([month, entry]) =>
    entry?.accepted && entry.removed === null ? [{ month, flights: entry.accepted.flights }] : [],
  );
  return rowOf(dataset, kind, accepted);
}

export function rowOfLoads(dataset: string, loads: readonly Load[]): DatasetRow {
  const published = loads.filter(({ state }) => state === 'published');
  return rowOf(dataset, loads[0]?.kind ?? null, published);
}

function rowOf(dataset: string, kind: KindName | null, months: { month: Month; flights: number }[]): DatasetRow {
  const sorted = months.map(({ month }) => month).sort();
  const [first = null, last = null] = [sorted[0], sorted.at(-1)];
  return { dataset, kind, months: sorted.length, first, last, flights: sumOf(months, ({ flights }) => flights) };
}

/** What one delivery brings to one month of pieces. A piece is `repeated` if a later one has the same rows. */
export type PieceRow = {
  month: Month;
  file: string;
  state: 'counted' | 'repeated' | 'held';
  days: string | null;
  flights: number;
  /** How many of them the month had when the piece came. */
  repeated: number;
  rejected: number;
  workflowId: string;
};

export const PIECE_COLUMNS = ['month', 'file', 'state', 'days', 'flights', 'repeated', 'rejected', 'workflowId'];

/** By month, and then in the order of their delivery. */
export function pieceRows({ dataset, months }: Ledger): PieceRow[] {
  const rows = Object.entries(months).flatMap(([month, entry]) => {
    const rowOf = (piece: DeliveredMonth, state: PieceRow['state']): PieceRow => {
      const { origin, files, days, flights, repeated = 0, rejected, delivery } = piece;
      const [file, workflowId] = [
        (files.length > 1 && origin) || listSome(files, 3),
        deliveryWorkflowId(dataset, delivery),
      ];
      return { month, file, state, days: describeDays(days) || null, flights, repeated, rejected, workflowId };
    };
    const accepted = entry?.removed === null ? entry.accepted : null;
    const counted = new Set(accepted ? countedPieces(accepted) : []);
    return [
      ...(accepted?.pieces ?? []).map((piece) => rowOf(piece, counted.has(piece) ? 'counted' : 'repeated')),
      ...(entry?.held ?? []).filter(({ appended }) => appended).map((hold) => rowOf(hold, 'held')),
    ];
  });
  return rows.sort((a, b) => compareText(a.month, b.month) || compareText(a.workflowId, b.workflowId));
}

/** The workflow ids of the pieces that have this name, or else whose name ends in it. */
export function piecesNamed(ledger: Ledger, name: string): string[] {
  const rows = pieceRows(ledger);
  const exact = rows.filter(({ file }) => file === name);
  const found =
    exact.length > 0 ? exact : rows.filter(({ file }) => file.endsWith(`/${name}`) || name.endsWith(`/${file}`));
  return [...new Set(found.map(({ workflowId }) => workflowId))];
}
