// Analyses that are a SQL statement: a dataset's questions, and DOT's tables.
import type { Analysis, AnalysisModule } from '../../model/query/analysis.ts';
import type { StatementSource } from '../../model/query/sql-statement.ts';
import { headerOf } from '../../model/query/statement-header.ts';
import type { Question } from '../../model/records/steps.ts';
import { EDGE_FIELDS } from '../languages/where/fields.ts';
import { filterParser, whereParameter } from '../languages/where/filters.ts';

const WHERE = whereParameter('keep the single rows that meet a condition, such as distance > 1000');

export interface StatementEntry extends Omit<Analysis, 'load' | 'statement'> {
  /** The clean columns that it cannot do without. Of those in an inner list it needs one. */
  needs?: (parameters: Parameters<AnalysisModule['compute']>[1]) => (string | readonly string[])[];
}

export function inSql<Entry extends StatementEntry>(
  entry: Entry,
  statement: StatementSource = { builtIn: entry.name },
): Entry & Pick<Analysis, 'load' | 'statement'> {
  return {
    ...entry,
    statement,
    worksWithoutRoutes: true,
    parameters: [...entry.parameters, WHERE],
    check: filterParser(EDGE_FIELDS),
    load: async () => (await import('./compute.ts')).moduleOf(entry, statement),
  };
}

export function questionAnalysis({ name, text }: Question): Analysis {
  const { description, parameters } = headerOf(text);
  const entry = { name, description: description || 'A question of this dataset', example: name, parameters };
  return inSql({ ...entry, columns: {}, archive: { [name]: {} } }, { text });
}
