import { inspect } from '../../client/inspect.ts';
import type { ReadFlags } from '../../client/options.ts';
import type { Session } from '../../client/session.ts';
import { columnsOf } from '../../formats/columns/column.ts';
import { FlightgraphError } from '../../model/errors.ts';
import type { FileColumn, Preview } from '../protocol.ts';

const EXAMPLES = 3;
const LONGEST_EXAMPLE = 40;

/** `ingest --dry-run`, with the columns from which a wrong or refused reading can be corrected. */
export async function preview(session: Session, paths: string[], flags: ReadFlags): Promise<Preview> {
  const seen: FileColumn[][] = [];
  session.listener.onTable = (table) =>
    seen.push(
      columnsOf(table, flags.dateFormat).map(({ label, argument, values }) => ({
        label,
        argument,
        examples: [...new Set(values())].slice(0, EXAMPLES).map((text) => text.slice(0, LONGEST_EXAMPLE)),
      })),
    );
  try {
    const reading = await inspect(session, paths, flags);
    // A zip may begin with a table that was passed over.
    const used = reading.report.tables[0]?.columns?.used.map(({ column }) => column) ?? [];
    const columns = seen.find((table) => table.some(({ label }) => used.includes(label))) ?? [];
    return { columns, refusal: reading.report.refusal, reading };
  } catch (error) {
    if (!(error instanceof FlightgraphError)) throw error;
    return { columns: seen.at(-1) ?? [], refusal: error.message };
  }
}
