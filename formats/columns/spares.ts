// Chooses which of a table's other columns are kept, and under which names.
import { type KindName, KINDS } from '../../model/kinds.ts';
import { tableColumns } from '../../model/records/clean-files.ts';
import { documentedType, lettersOf, spareNames } from '../../model/records/spare-columns.ts';
import type { FileColumn } from '../tables/file-table.ts';
import { findDecimalMark, parseNumber } from '../values/numbers.ts';
import { baseOf, type Column, isConstant } from './column.ts';
import { columnsNamed } from './given.ts';
import type { Match } from './match.ts';
import { wordsIn } from './meaning.ts';
import { mostly } from './value-tests.ts';

/** Beside the words that keep a column from being read as a field, these keep it from being stored unasked. */
const PERSONAL_WORD = new RegExp(
  `^(${[
    '(first|last|middle|given|family|full|maiden|nick|sur|fore|user)names?|[fl]name|nombres?|apellidos?|(sobre)?nome',
    'pilots?|copilot|captain|officer|attendant|crew|employee|staff|travell?er|guest|contact|holder|person|piloto|pasajero|passageiro',
    'cards?|cardnumber|creditcard|cc|cvv|iban|ssn|passport|pasaporte|visa|licen[cs]e|nationality|citizenship|tarjeta|cartao|cpf|curp|dni',
    'address|street|direccion|endereco|tel|telephone|mobile|cell|ip|login|password|token|device',
    'pnr|locator|booking|reservation|eticket|seat|loyalty|flyer|ffp|ffn|salary|religion|ethnicity|race|disability|wheelchair|medical',
  ].join('|')})$`,
);
/** A name that is of one of these is not a person's. */
const THING =
  /(air|origin|dest|dep|arr|from|to|city|state|country|region|carrier|operator|plane|model|manufacturer|route|day|month|holiday|storm|event|terminal|gate|file|alliance|hub|type)/;
const PERSONAL_VALUE = /^[^\s@]+@[^\s@]+\.\p{L}+$|^\+\d[\d ().-]{7,}$|^(\d{4}[ -]){3}\d{4}$|^\d{3}-\d\d-\d{4}$/u;

export interface Spare {
  name: string;
  header: string;
  column: FileColumn;
}

export interface Spares {
  kept: Spare[];
  withheld: Column[];
  /** The headers of `--keep` that the table has. */
  asked: string[];
}

export function chooseSpares(match: Match, kindName: KindName): Spares {
  const { found, columns, options } = match;
  const kind = KINDS[kindName];
  const stored = tableColumns(kind);
  const isStored = (column: Column): boolean =>
    [...found].some(([field, chosen]) => chosen.column === column && field in stored && field !== 'month');
  const isUsed = (column: Column): boolean => [...found.values()].some((chosen) => baseOf(chosen.column) === column);
  const asked = (options.keep ?? []).filter((header) => columnsNamed(match, header).length > 0);
  const named = asked.flatMap((header) => columnsNamed(match, header));
  const isHarmless = (column: Column): boolean =>
    kind.spares.harmless?.test(lettersOf(column.name)) ??
    (documentedType(kind, column.name) !== undefined || !mayBePersonal(column));

  // The nameless and empty column that a final delimiter makes is none, and a folder gives no column that is not in the file.
  const others = columns.filter(
    (column) =>
      !isStored(column) &&
      (column.name !== '' || column.values().length > 0) &&
      !(isConstant(column) && isUsed(column)),
  );
  const kept = others.filter((column) => named.includes(column) || isHarmless(column));
  const names = spareNames(
    kept.map(({ name }) => name),
    Object.keys(stored),
  );
  return {
    kept: kept.map((column, at) => ({
      name: names[at] ?? '',
      header: column.name,
      column: inputOf(column, at, match),
    })),
    withheld: others.filter((column) => !kept.includes(column) && !isUsed(column)),
    asked,
  };
}

function mayBePersonal({ name, personal, concepts, values }: Column): boolean {
  const words = wordsIn(name);
  const isOfThing = words.some((word) => THING.exec(word)?.index === 0);
  // An aircraft has an age too, and a class of user is nobody.
  if (
    (concepts.has('aircraft') && words.includes('age')) ||
    /^(user|customer|passenger|member)(type|class)$/.test(lettersOf(name))
  )
    return false;
  return (
    personal ||
    words.some((word) => PERSONAL_WORD.test(word)) ||
    (words.some((word) => /^names?$/.test(word)) && !isOfThing) ||
    values().some((text) => PERSONAL_VALUE.test(text))
  );
}

/** Numbers with a decimal comma or grouped digits arrive spelled plainly. */
function inputOf({ index, constant, values }: Column, at: number, { table }: Match): FileColumn {
  const hasCommas = table.delimiter === ';' || table.delimiter === '\t';
  const { mark = table.delimiter === ';' ? ',' : '.' } = hasCommas ? findDecimalMark(values(), ',') : {};
  const pattern =
    mark === ','
      ? /^-?(\d{1,12}|\d{1,3}(\.\d{3}){1,3})(,\d{1,3})?$|^-?\d{1,6},\d{1,9}$/
      : /^-?\d{1,3}(,\d{3}){1,3}(\.\d{1,3})?$/;
  const plainly = (text: string): string =>
    pattern.test(text) && /[.,]/.test(text) && !/^-?0\d/.test(text) ? String(parseNumber(text, mark) ?? text) : text;
  const areRespelt =
    values().some((text) => plainly(text) !== text) &&
    mostly(values(), (text) => Number.isFinite(Number(plainly(text))), 1);
  return {
    name: `kept ${at}`,
    index,
    constant,
    spelling: 'text',
    isSpare: true,
    ...(areRespelt && { respell: plainly }),
  };
}
