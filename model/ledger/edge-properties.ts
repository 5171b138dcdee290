// What a load's single edges carry in the graph: the kind's own properties, its zoned times, and the columns that the dataset has chosen.
import type { PropertyType } from '../kind-description.ts';
import { KINDS } from '../kinds.ts';
import { COUNT_COLUMN } from '../network/network.ts';
import { tableColumns } from '../records/clean-files.ts';
import { foldedName } from '../records/spare-columns.ts';
import { type Load, type LoadContents, sparesOf, sparesOver } from './load.ts';

export interface EdgeProperty {
  name: string;
  type: PropertyType;
}

type Columned = Pick<LoadContents, 'kind' | 'columns' | 'spares'>;

/** Every column for which a month has values. A spare one has the type that suits `others` too, so that a property has one type. */
export function columnsIn(month: Columned, others: readonly Columned[] = []): EdgeProperty[] {
  const kind = KINDS[month.kind];
  const has = (name: string): boolean => month.columns.includes(name);
  const own = new Set(sparesOf(month).map(({ name }) => foldedName(name)));
  const times = Object.entries(kind.zonedTimes?.columns ?? {});
  const taken = times.map(([name]) => foldedName(name));
  return [
    ...Object.entries(tableColumns(kind)).flatMap(([name, type]) =>
      has(name) || ['month', COUNT_COLUMN].includes(name) ? { name, type: type as PropertyType } : [],
    ),
    ...times.flatMap(([name, { needs }]) => (needs.every(has) ? { name, type: 'TIMESTAMPTZ' as const } : [])),
    ...sparesOver([...others, month]).flatMap(({ name, type }) =>
      own.has(foldedName(name)) && !taken.includes(foldedName(name)) ? { name, type } : [],
    ),
  ];
}

/** What a load of a month is to carry beyond the kind's own properties. A chosen name is the property's, in whatever case the column has it. */
export function furtherProperties(
  month: Columned,
  chosen: readonly string[],
  others: readonly Columned[],
): EdgeProperty[] {
  const { edgeProperties } = KINDS[month.kind];
  return columnsIn(month, others).flatMap(({ name, type }) => {
    const wanted = type === 'TIMESTAMPTZ' ? name : chosen.find((each) => foldedName(each) === foldedName(name));
    return wanted === undefined || name in edgeProperties ? [] : { name: wanted, type };
  });
}

const furtherOf = ({ properties = '[]' }: Pick<Load, 'properties'>): EdgeProperty[] =>
  JSON.parse(properties) as EdgeProperty[];

export function carriedBy(load: Load): EdgeProperty[] {
  const own = Object.entries(KINDS[load.kind].edgeProperties).map(([name, type]) => ({ name, type }));
  return [...own, ...furtherOf(load)];
}

/** Whether a load's single edges would get other properties, or other zoned times, if the month were loaded now. */
export function hasOutdatedEdges(load: Load, chosen: readonly string[], all: readonly Load[]): boolean {
  const described = (some: EdgeProperty[]): string => JSON.stringify(some.map(({ name, type }) => [name, type]).sort());
  return (
    !load.routesOnly &&
    (load.hasOldZones === true || described(furtherOf(load)) !== described(furtherProperties(load, chosen, all)))
  );
}
