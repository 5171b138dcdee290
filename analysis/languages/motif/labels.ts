import type { Cell } from '../../../model/query/table.ts';

/** How a kind names one of its edges, before the edge's two ends. */
export interface EdgeLabel {
  fields: readonly string[];
  /** `text` gives one of the fields, or '' where the file lacks it. Empty words are left out. */
  words: (text: (field: string) => string) => string[];
}

/** Names a single edge in one cell. */
export interface Label {
  fields: readonly string[];
  write(read: (field: string) => Cell | undefined): string;
}

export function labelOf({ fields, words }: EdgeLabel): Label {
  return {
    fields: [...fields, 'origin', 'destination'],
    write(read) {
      const text = (field: string): string => String(read(field) ?? '');
      return [...words(text), `${text('origin')}>${text('destination')}`].filter((word) => word !== '').join(' ');
    },
  };
}
