// How a figure's table is drawn. Every field that names a value is the key of one of the table's columns.
import type { GeometryCollection, Topology } from 'topojson-specification';
import type { Bounds } from './regions.ts';
import type { DataTable } from './table.ts';

/** Each is a colour of the style sheet. Delay is warm everywhere and traffic is cool. */
export type Tone = 'cool' | 'warm' | 'cool-pale' | 'warm-pale';

export interface Series {
  key: string;
  tone: Tone;
}

/** A line across a chart, such as the mean of all flights. */
export interface Reference {
  value: number;
  label: string;
}

/** A ranking: the table's first rows, a bar for each series. */
export interface Bars {
  type: 'bars';
  label: string;
  /** Shown in a lighter type after the label. */
  detail?: string;
  /** For labels too long to stand beside their bars. */
  labelsAbove?: boolean;
  series: Series[];
  most: number;
  reference?: Reference;
}

export interface Columns {
  type: 'columns';
  x: string;
  y: Series;
  /** Drawn downwards from the same axis. */
  below?: Series;
  /** The rows from this index on take the warm tone. */
  warmFrom?: number;
  reference?: Reference;
}

/** Days or months along x, with a break wherever one is missing. */
export interface Line {
  type: 'line';
  x: string;
  y: Series;
  reference?: Reference;
}

export interface Heatmap {
  type: 'heatmap';
  x: string;
  y: string;
  xs: string[];
  ys: string[];
  value: string;
  ramp: Ramp;
}

export interface Scatter {
  type: 'scatter';
  x: string;
  y: string;
  label: string;
  logX?: boolean;
  tone: Tone;
}

/** Places in a ranking over the months in `x`, a line for each `code`. */
export interface Ranks {
  type: 'ranks';
  x: string;
  rank: string;
  label: string;
  most: number;
  /** Shows the ranks from this one to `most`, however few lines there are. */
  first?: number;
}

/** Lines over the numbers in `x`, against a dashed one. The callout marks a point of the first series. */
export interface Curves {
  type: 'curves';
  x: string;
  series: [Series, ...Series[]];
  baseline: string;
  callout: { at: number; text: string };
}

export type Chart = Bars | Columns | Line | Curves | Heatmap | Scatter | Ranks;

/** `skewed` is the cool ramp in steps that multiply, for values of which a few are far above the rest. */
export type Ramp = 'cool' | 'warm' | 'skewed' | 'diverging';

/** The countries' outlines. Only a page with a map of the world carries them. */
export type WorldAtlas = Topology<{ countries: GeometryCollection }>;

export interface ColourMode {
  label: string;
  key: string;
  ramp: Ramp | 'communities';
}

export type Ground =
  { type: 'us' } | { type: 'world'; atlas: WorldAtlas } | { type: 'local'; bounds: Bounds } | { type: 'ring' };

/** The figure's table lists the places, busiest first: code, label, name, latitude, longitude, traffic and more. */
export interface NetworkMap {
  type: 'network';
  ground: Ground;
  /** The words for one place and one unit of traffic, such as "airport" and "passenger". */
  node: string;
  edge: string;
  /** Busiest first: origin, destination, count and more. */
  routes: DataTable;
  colours: ColourMode[];
  /** What the panel tells of a chosen place, with its rank where that means something. */
  facts: { key: string; ranked: boolean }[];
}

/** The figure's table has a row for each state: state, flights, delay. */
export interface StateMap {
  type: 'states';
  /** The same for each origin, with the column origin in front. */
  byOrigin: DataTable;
  origins: [code: string, label: string][];
}
