import type { ReadingReport } from '../../model/records/reading.ts';
import { counted, formatCount } from '../../util/words.ts';
import type { Format } from './print.ts';
import { printable, tell, write } from './terminal.ts';

/** Rows read, accepted and rejected, and every guess. Beside a table they are part of the result. */
export async function printReading(report: ReadingReport, format: Format): Promise<void> {
  const { read, accepted, rejected, otherMonths, repeated, tables, warnings } = report;
  const counts = [
    `${formatCount(accepted)} accepted`,
    `${formatCount(rejected)} rejected`,
    ...(otherMonths > 0 ? [`${formatCount(otherMonths)} of other months`] : []),
    ...(repeated > 0 ? [`${formatCount(repeated)} in files that repeat another`] : []),
  ];
  const lines = [
    ...tables.map(({ file, layout, guesses }) => [`${file}: ${layout}.`, ...guesses].join(' ')),
    `Read ${counted(read, 'row')}: ${counts.join(', ')}.`,
  ];
  for (const line of lines) {
    if (format === 'table') await write(`${printable(line)}\n`);
    else tell(line);
  }
  for (const warning of warnings) tell(warning, 'yellow');
}
