// Whether a user's Cypher statement would give a wrong answer in silence.
import { describeMonths } from '../calendar/month.ts';
import { KINDS } from '../kinds.ts';
import { type Load, MOST_ROUTES_AT_ONCE } from '../ledger/load.ts';
import { ON_BOARD } from '../network/network.ts';

const TEXTS_AND_COMMENTS = /'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|\/\/[^\n]*|\/\*.*?\*\//gs;
const RELATIONSHIP = /\)\s*<?\s*-\s*(?:\[\s*[\w`]*\s*(:[\s\w`|:!%&$()]+)?|-)/g;
const ONE_LOAD = /:\s*Load\b(?:\s*\{[^}]*\bmonth\s*:\s*(?:['"]([\d-]+)['"]|\$(\w+)))?/g;

/** The texts in a statement, such as the name of a dataset. */
export function textsIn(statement: string): string[] {
  return (statement.match(TEXTS_AND_COMMENTS) ?? []).flatMap((text) => (/^['"]/.test(text) ? text.slice(1, -1) : []));
}

/** A pattern with no type, or with one that is negated or computed, can match any relationship. */
function reads(code: string, type: string): boolean {
  const named = new RegExp(`\\b${type}\\b`);
  return [...code.matchAll(RELATIONSHIP)].some(([, types]) => !types || /[!%$]/.test(types) || named.test(types));
}

/** Why the statement's answer would be wrong, as a clause, or null. `before` is how the loads stood when it began. */
export function faultOfStatement(
  statement: string,
  parameters: Readonly<Record<string, unknown>>,
  all: readonly Load[],
  before = all,
): string | null {
  const code = statement.replace(TEXTS_AND_COMMENTS, "''");
  // A statement that takes the flights of one month's load misses nothing of the others.
  const [only, another] = /\bload\b/.test(code) ? statement.matchAll(ONE_LOAD) : [];
  const month = another ? undefined : (only?.[1] ?? parameters[only?.[2] ?? '']);
  const loads = all.filter((load) => month === undefined || load.month === month);
  const readsEdges = ({ kind }: Load): boolean => reads(code, KINDS[kind].edgeType);
  const monthsOf = (some: Load[]): string => describeMonths([...new Set(some.map(({ month }) => month))].sort());

  const lacking = loads.filter((load) => load.state === 'published' && load.routesOnly && readsEdges(load));
  if (lacking[0]) {
    return `it would miss ${monthsOf(lacking)}, of which Neo4j has routes and no single ${KINDS[lacking[0].kind].edge}s`;
  }
  const keepsToPublished =
    /\bload\b/.test(code) && (/\.\s*loads\b/.test(code) || textsIn(statement).includes('published'));
  const isSettled = ({ id, state }: Load): boolean =>
    state === 'published' && before.some((load) => load.id === id && load.state === state);
  const hasLooseRoutes = (load: Load): boolean =>
    (load.routes > MOST_ROUTES_AT_ONCE || (load.routeBatches ?? []).length > 0) && reads(code, 'ROUTE');
  const changing = loads.filter(
    (load) => !isSettled(load) && ((!load.routesOnly && readsEdges(load)) || hasLooseRoutes(load)),
  );
  if (keepsToPublished || changing.length === 0) return null;
  return `${monthsOf(changing)} is being loaded, so it would count some of that twice or in part. Keep it to the published loads, with \`MATCH (d:Dataset {name: $dataset})\` and \`WHERE f.load IN d.loads\``;
}

/** Neo4j gives null for a property that no edge has, and a sum of nulls is 0. Gives a sentence on such a column, or null. */
export function columnNotInGraph(statement: string): string | null {
  const code = statement.replace(TEXTS_AND_COMMENTS, "''").replaceAll('`', '');
  for (const { name: table, edgeType, columns, edgeProperties, readFields } of Object.values(KINDS)) {
    const absent = [...Object.keys(columns), ...ON_BOARD.filter((name) => readFields.includes(name))].filter(
      (name) => !(name in edgeProperties),
    );
    const patterns = code.matchAll(
      new RegExp(String.raw`\[\s*(\w*)\s*:\s*${edgeType}\s*(\{[^}]*)?(?=[\]}]|WHERE\b)`, 'gi'),
    );
    for (const [, variable, map = ''] of patterns) {
      const isNamed = (name: string): boolean =>
        new RegExp(String.raw`\b${name}\s*:`).test(map) ||
        (variable !== '' && new RegExp(String.raw`\b${variable ?? ''}\s*\.\s*${name}\b`).test(code));
      const column = absent.find(isNamed);
      if (column === undefined) continue;
      return `A ${edgeType} in Neo4j has no ${column}. It has ${Object.keys(edgeProperties).join(', ')}. \`flightgraph sql\` has every column, in the table ${table}.`;
    }
  }
  return null;
}
