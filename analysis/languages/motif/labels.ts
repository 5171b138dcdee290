import type { KindName } from '../../../model/kinds.ts';
import type { Cell } from '../../../model/query/table.ts';

/** How a single flight or trip is named in one cell. What the file lacks is left out. */
export interface Label {
  fields: readonly string[];
  write(read: (field: string) => Cell | undefined): string;
}

export const LABELS: Record<KindName, Label> = {
  // UA1549 2024-01-15 06:05 SFO>ORD
  flights: labelOf(['date', 'scheduledDeparture', 'carrier', 'flightNumber'], (text) => [
    text('carrier') + text('flightNumber'),
    text('date'),
    text('scheduledDeparture') && text('scheduledDeparture').padStart(4, '0').replace(/\d\d$/, ':$&'),
  ]),
  // 728 2010-05-01 00:00:03 20>4
  trips: labelOf(['start', 'bike'], (text) => [text('bike'), text('start')]),
};

function labelOf(fields: string[], parts: (text: (field: string) => string) => string[]): Label {
  return {
    fields: [...fields, 'origin', 'destination'],
    write(read) {
      const text = (field: string): string => String(read(field) ?? '');
      return [...parts(text), `${text('origin')}>${text('destination')}`].filter((part) => part !== '').join(' ');
    },
  };
}
