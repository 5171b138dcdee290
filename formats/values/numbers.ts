/** `undefined` is a file that shows no decimals at all, in which 1.037 and 1,037 are both 1037. */
export type DecimalMark = '.' | ',' | undefined;

/** 1.037 or 1,037. No flight has 20,000 minutes or miles, so 123.456 is not in doubt. */
const IN_DOUBT = /^[+-]?(1\d|[1-9])[.,]\d{3}$/;

/** Spaces and apostrophes can only group digits. Typesetters' dashes and accountants' brackets are a minus. */
function tidy(text: string): string {
  return text
    .replace(/^[−–]/, '-')
    .replace(/^\((.*)\)$|^(.*\d)-$/, '-$1$2')
    .replace(/(?<=\d)[\s'’](?=\d{3}(\D|$))/g, '');
}

function markOf(text: string): DecimalMark {
  const mark = IN_DOUBT.test(text) ? undefined : /^[+-]?(?:\d{1,3}[.,]\d{3}|\d*)([.,])\d+$/.exec(text)?.[1];
  return mark === '.' || mark === ',' ? mark : undefined;
}

/** The decimal mark that most of these values show, and an example of those that could be read either way. */
export function findDecimalMark(values: string[]): { mark: DecimalMark; inDoubt: string | undefined } {
  const tidied = [...new Set(values)].map(tidy);
  const marks = tidied.map(markOf);
  const [points = 0, commas = 0] = ['.', ','].map((mark) => marks.filter((other) => other === mark).length);
  return {
    mark: commas > points ? ',' : points > 0 ? '.' : undefined,
    inDoubt: tidied.find((value) => IN_DOUBT.test(value)),
  };
}

/** A number as people write it, or undefined. The file's decimal mark settles only what the value leaves open. */
export function parseNumber(value: string, fileMark: DecimalMark): number | undefined {
  const text = tidy(value);
  if (IN_DOUBT.test(text)) return Number(text.replace(/[.,]/, (mark) => (mark === fileMark ? '.' : '')));
  if (/^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(text)) return Number(text.replace(',', '.'));
  if (/^[+-]?\d{1,3}(,\d{3})+(\.\d+)?$/.test(text)) return Number(text.replaceAll(',', ''));
  if (/^[+-]?\d{1,3}(\.\d{3})+(,\d+)?$/.test(text)) return Number(text.replaceAll('.', '').replace(',', '.'));
  return undefined;
}
