// What the server and its page tell each other. They are built together, so none of this is public.
import type { Month } from '../model/calendar/month.ts';
import type { Coded } from '../model/errors.ts';
import type { KindName } from '../model/kinds.ts';
import type { StatusRow } from '../model/ledger/status.ts';
import type { Analysis } from '../model/query/analysis.ts';
import type { ListedRun } from '../model/records/archive.ts';
import type { ReadingReport } from '../model/records/reading.ts';
import type { JobRow, StageRow } from '../model/workflow/jobs.ts';
import type { OutcomeRow } from '../model/workflow/outcome.ts';
import type { Progress } from '../model/workflow/progress.ts';
import type { Ramp } from '../report/page/chart.ts';
import type { Edition, Item } from '../report/page/page.ts';
import type { Column, DataTable } from '../report/page/table.ts';

/** The body of every refusal. */
export interface Fault extends Partial<Coded> {
  error: string;
  /** Where the mistake is in a condition or a pattern. */
  at?: { parameter: string; offset: number; problem: string };
}

export interface ServerFacts {
  version: string;
  readOnly: boolean;
  allowsSql: boolean;
  /** A workflow's page in the Temporal UI is this and its id. */
  workflowsUrl: string | null;
  /** A link to the description of the API, which opens without the token. */
  apiUrl: string;
}

export type AnalysisForm = Pick<Analysis, 'name' | 'description' | 'parameters' | 'wraps'> & {
  /** Whether the example of its help sets any field of its form. */
  hasExample: boolean;
};

export interface DatasetFacts {
  /** Changes when the dataset's answers may have. */
  stamp: string;
  /** Null while no month is loaded. */
  kind: KindName | null;
  months: { month: Month; count: number }[];
  hasCarriers: boolean;
  /** What places and routes can be weighed by, with the usual one first. */
  weights: string[];
  analyses: AnalysisForm[];
}

export interface Carrier {
  code: string;
  name: string | null;
}

/** One step from a place to another. `row` is the row of the answer that it belongs to. */
interface Leg {
  origin: string;
  destination: string;
  count: number;
  row?: number;
}

/** Routes and places to pick out on the period's map. */
export interface Trace {
  title: string;
  subtitle: string;
  legs: Leg[];
  /** The legs are routes that are lost. They are drawn in grey, and only the marked places stand out. */
  areLost?: boolean;
  marked: { label: string; tone: 'ink' | 'warm'; codes: string[] }[];
}

/** A figure for each place, by which to colour the period's map. */
export interface Shade {
  title: string;
  subtitle: string;
  column: Column;
  ramp: Ramp | 'communities';
  values: [code: string, value: number][];
}

export interface Pictures {
  trace?: Trace;
  shade?: Shade;
  items: Item[];
}

/** The top of a page of Explore. It needs little more than the routes, and so comes quickly. */
export interface PageFront extends Omit<Edition, 'map' | 'sections'>, Pictures {
  lead?: string;
  map?: Item;
  listing?: { title: string; table: DataTable };
}

export interface Answer extends Pictures {
  name: string;
  command?: string;
  table: DataTable;
  /** Whether there are more rows than the page takes. */
  isCut: boolean;
  notes: string[];
}

/** What a statement can name in a period, and statements that run there. */
export interface SqlGuide {
  tables: { name: string; columns: { name: string; type: string; meaning: string }[] }[];
  examples: { title: string; statement: string }[];
}

export interface Work {
  status: StatusRow[];
  /** False while it is unknown which months are loaded. */
  isWhole: boolean;
  progress: Progress[];
  jobs: JobRow[];
  notes: string[];
}

/** How a job stands. It has months and notes once it has ended, and stages if they were asked for. */
export interface JobAccount extends JobRow {
  months: OutcomeRow[];
  notes: string[];
  stages: StageRow[];
}

/** An archived run, with a link to its report that opens without the token. */
export type LinkedRun = ListedRun & { href: string };

/** What an operation gave, and all that it said on the way. */
export interface Done {
  months?: OutcomeRow[];
  job?: string | null;
  notes: string[];
}

export interface FileColumn {
  label: string;
  /** How `--column` names it. */
  argument: string;
  examples: string[];
}

/** How dropped files read. The columns are known even where the reading is refused. */
export interface Preview {
  columns: FileColumn[];
  refusal: string | null;
  /** What loading or importing would do beyond adding the rows, a sentence each. */
  effects: string[];
  /** Set for files that are read as lists of places or carriers. */
  lists?: { file: string; kind: string; rows: number }[];
  reading?: {
    kind: KindName;
    months: { month: Month; flights: number; note: string | null }[];
    report: ReadingReport;
    rejects: Record<string, string>[];
  };
}
