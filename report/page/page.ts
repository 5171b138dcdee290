// What a report says, before it is markup. Node builds it, and the browser draws the charts from it.
import type { Chart, NetworkMap, StateMap } from './chart.ts';
import { listed } from './format.ts';
import type { DataTable } from './table.ts';

export interface Figure {
  /** The anchor on the page, and the name of its downloads. */
  id: string;
  title: string;
  /** What is measured, and in which unit. */
  subtitle: string;
  note?: string;
  /** The least share of the page's width that it takes. Figures grow to fill their row. */
  span: 'full' | 'two-thirds' | 'half' | 'third';
  /** Without a chart, the table itself is the figure. */
  chart: Chart | NetworkMap | StateMap | null;
  table: DataTable;
}

/** A figure that the data cannot support. */
export interface Omission {
  title: string;
  reason: string;
}

export type Item = Figure | Omission;

export interface Labelled {
  label: string;
  text: string;
}

export interface Section {
  id: string;
  title: string;
  lead: string[];
  facts?: Labelled[];
  items: Item[];
}

/** The part of a report that each kind writes for itself. */
export interface Edition {
  headline: string;
  /** Sentences that a reader must see before trusting the numbers. */
  cautions: string[];
  totals: Labelled[];
  findings: Labelled[];
  map: Item;
  sections: Section[];
  /** Sentences for the last section, which is about the data and which every kind shares. */
  dataNotes?: string[];
}

export function isFigure(item: Item): item is Figure {
  return 'table' in item;
}

/** Figures that are left out for the same reason share one line. */
export function omissionLines(items: readonly Item[]): Omission[] {
  const titles = new Map<string, string[]>();
  for (const item of items) {
    if (isFigure(item)) continue;
    const earlier = titles.get(item.reason);
    titles.set(item.reason, earlier ? [...earlier, item.title.toLowerCase()] : [item.title]);
  }
  return [...titles].map(([reason, named]) => ({ title: listed(named), reason }));
}
