import type { ReportInput } from './archived-run.ts';
import type { Edition } from './page/page.ts';

export interface KindReport {
  /** Declared as a method, which lets an edition ask for the data of its own kind. */
  edition(input: ReportInput): Promise<Edition>;
}
