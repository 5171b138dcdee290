// The further columns that a dataset puts on its single flights or trips in Neo4j.
import { describeMonths } from '../../model/calendar/month.ts';
import { datasetFlag } from '../../model/dataset.ts';
import { UsageError } from '../../model/errors.ts';
import { KINDS } from '../../model/kinds.ts';
import { carriedBy, columnsIn, hasOutdatedEdges } from '../../model/ledger/edge-properties.ts';
import type { Load } from '../../model/ledger/load.ts';
import { foldedName } from '../../model/records/spare-columns.ts';
import { suggest } from '../../util/suggest.ts';
import { currentLoads } from '../published.ts';
import type { Session } from '../session.ts';
import { changeSteps, openBucket, stepsOf } from './stored.ts';

export type PropertyRow = {
  name: string;
  /** Null while no loaded month has the column. */
  type: string | null;
  /** The months whose relationships have it. */
  months: string | null;
};

const isSame = (a: string, b: string): boolean => foldedName(a) === foldedName(b);

export async function addProperties(session: Session, given: readonly string[]): Promise<PropertyRow[]> {
  const loads = await currentLoads(session);
  const names = given.map((name) => checked(name.trim(), loads));
  if (loads.length === 0) session.listener.say('Nothing is loaded yet, so the names were not checked.');
  await openBucket(session);
  await changeSteps(session, (steps) => {
    const all = [...(steps.properties ?? []), ...names];
    steps.properties = all.filter((name, at) => all.findIndex((other) => isSame(other, name)) === at);
  });
  return listProperties(session);
}

/** Gives the name as the column spells it. */
function checked(name: string, loads: readonly Load[]): string {
  // Cypher reads an escape such as \u0060 even between backticks.
  if (name === '' || name.includes('\\') || isSame(name, 'load'))
    throw new UsageError(`"${name}" cannot be the name of a property. Rename that column in the file.`);
  const kinds = loads[0] ? [KINDS[loads[0].kind]] : Object.values(KINDS);
  const fixed = kinds.flatMap(({ edgeProperties, zonedTimes }) =>
    Object.keys({ ...edgeProperties, ...zonedTimes?.columns }),
  );
  if (loads.length > 0 && fixed.some((other) => isSame(other, name)))
    throw new UsageError(`The relationships have ${name} without being asked.`);
  const known =
    loads.length > 0
      ? loads.flatMap((load) => columnsIn(load, loads).map((column) => column.name))
      : [...kinds.flatMap(({ columns }) => Object.keys(columns)), name];
  const found = known.find((other) => isSame(other, name));
  if (found !== undefined) return found;
  const advice = suggest(name, [...new Set(known)], '`flightgraph sql --tables` lists the columns.');
  throw new UsageError(`No loaded month has a column "${name}". ${advice}`);
}

export async function removeProperties(session: Session, given: readonly string[]): Promise<PropertyRow[]> {
  await changeSteps(session, (steps) => {
    const chosen = steps.properties ?? [];
    const unknown = given.find((name) => !chosen.some((other) => isSame(other, name)));
    if (unknown !== undefined) {
      const advice = suggest(unknown, chosen, '`flightgraph property list` lists them.');
      throw new UsageError(`The dataset "${session.dataset}" has not chosen "${unknown}". ${advice}`);
    }
    steps.properties = chosen.filter((name) => !given.some((other) => isSame(other, name)));
  });
  return listProperties(session);
}

export async function listProperties(session: Session): Promise<PropertyRow[]> {
  const [{ properties = [] }, loads] = await Promise.all([stepsOf(session), currentLoads(session)]);
  const outdated = loads.filter((load) => hasOutdatedEdges(load, properties, loads));
  if (outdated.length > 0) {
    const months = describeMonths(outdated.map(({ month }) => month));
    session.listener.say(
      `The relationships of ${months} follow this list after \`flightgraph upgrade${datasetFlag(session.dataset)}\`.`,
    );
  }
  const columns = loads.flatMap((load) => columnsIn(load, loads));
  return properties.map((name) => {
    const having = loads.filter((load) => carriedBy(load).some((each) => each.name === name));
    const type = columns.find((column) => isSame(column.name, name))?.type ?? null;
    return { name, type, months: describeMonths(having.map(({ month }) => month)) || null };
  });
}
