import { appendFile } from 'node:fs/promises';
import { stringify } from 'csv-stringify/sync';
import type { Cell } from '../../model/query/table.ts';
import { spreadsheetSafe } from '../../util/spreadsheet.ts';
import type { TableRow } from '../tables/file-table.ts';
import type { Database } from '../../duckdb/database.ts';
import type { Cleaning } from './clean-rows.ts';

export interface Reject {
  line: number;
  reason: string;
}

type RejectedRow = Reject & Pick<TableRow, 'place'> & { text: string | null };

/** The CSV of a delivery's rejected rows. It exists once there is one. */
export class RejectsFile {
  readonly #path: string;
  #first: Reject | undefined;

  constructor(path: string) {
    this.#path = path;
  }

  get path(): string | null {
    return this.#first ? this.#path : null;
  }

  get first(): Reject | undefined {
    return this.#first;
  }

  /** Adds a table's rejects and gives the first. Only now is the table read again for their lines and text. */
  async add({ table, kind, spares }: Cleaning, view: string, database: Database): Promise<Reject | undefined> {
    const faults = faultsOf(view, database);
    let next = await faults.next();
    const hidesText = kind.personal || spares.withheld.length > 0;
    let position = 0;
    let first: Reject | undefined;
    for await (const batch of table.rows()) {
      const records: RejectedRow[] = [];
      for (const row of batch) {
        if (next.done || next.value[0] !== position++) continue;
        const [, reason] = next.value;
        first ??= { line: row.line, reason };
        records.push({ line: row.line, place: row.place, reason, text: hidesText ? null : textOf(row) });
        next = await faults.next();
      }
      await this.addRows(table.name, records);
      if (next.done) return first;
    }
    await faults.return();
    throw new Error(`${table.name} changed while it was being read.`);
  }

  async addRows(file: string, rows: RejectedRow[]): Promise<void> {
    const placed = rows.map((row) => (row.place ? { ...row, reason: `${row.place}: ${row.reason}` } : row));
    if (placed.length === 0) return;
    const header = this.#first ? [] : [['file', 'line', 'reason', 'text']];
    this.#first ??= placed[0];
    const records = placed.map(({ line, reason, text }): Cell[] => [file, line, reason, text]);
    await appendFile(this.#path, stringify([...header, ...records.map((record) => record.map(spreadsheetSafe))]));
  }
}

async function* faultsOf(view: string, database: Database): AsyncGenerator<[position: number, reason: string], void> {
  const query = `SELECT position::DOUBLE, fault FROM ${view} WHERE fault IS NOT NULL ORDER BY position`;
  for await (const chunk of database.streamLists<[number, string]>(query)) yield* chunk;
}

function textOf({ text, cells }: TableRow): string {
  return text ?? stringify([cells], { eof: false });
}
