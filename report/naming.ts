import type { Row } from '../model/query/table.ts';

/** How the shared sections name a kind's places and columns. */
export interface Naming {
  /** What charts call a place, from its row in the kind's list of places. */
  labelOf: (place: Row) => string;
  /** Whether a label is the place's own name. If not, as when it is a city, the map's table has the name too. */
  labelsAreNames: boolean;
  /** Long labels stand above their bars, where fewer bars fit. */
  labelsAreLong: boolean;
  /** Codes that readers know are shown beside labels, and in their place where room is short. */
  codesAreWellKnown: boolean;
  /** What a reader calls the clean columns that a figure can lack. */
  columnWords: Readonly<Record<string, string>>;
}
