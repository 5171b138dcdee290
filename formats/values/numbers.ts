/** `undefined` is a file that shows no decimals at all, in which 1.037 and 1,037 are both 1037. */
export type DecimalMark = '.' | ',' | undefined;

/** 1.037 or 123,456. */
const IN_DOUBT = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Few things in these files reach 20,000, so 123.456 is likely to have decimals. */
const LARGE_IF_GROUPED = /^[+-]?([2-9]\d|\d{3})[.,]/;

/** Spaces and apostrophes can only group digits. Typesetters' dashes and accountants' brackets are a minus. */
function tidy(text: string): string {
  return text
    .normalize('NFKC')
    .replace(/^[−–]/, '-')
    .replace(/^\((.*)\)$|^(.*\d)-$/, '-$1$2')
    .replace(/(?<=\d)[\s'’](?=\d{3}(\D|$))/g, '');
}

function markOf(text: string): DecimalMark {
  const mark = IN_DOUBT.test(text) ? undefined : /^[+-]?(?:\d{1,3}[.,]\d{3}|\d*)([.,])\d+$/.exec(text)?.[1];
  return mark === '.' || mark === ',' ? mark : undefined;
}

/**
 * The decimal mark that most of these values show, and an example of those that could be read either way. `usual` is
 * the mark that goes with the file's delimiter.
 */
export function findDecimalMark(
  values: string[],
  usual: '.' | ',',
): { mark: DecimalMark; inDoubt: string | undefined } {
  const tidied = [...new Set(values)].map(tidy);
  const marks = tidied.map(markOf);
  const [points = 0, commas = 0] = ['.', ','].map((mark) => marks.filter((other) => other === mark).length);
  const doubtful = tidied.filter((value) => IN_DOUBT.test(value));
  const likely = doubtful.some((value) => value.includes(usual) && LARGE_IF_GROUPED.test(value)) ? usual : undefined;
  return { mark: commas > points ? ',' : points > 0 ? '.' : likely, inDoubt: doubtful[0] };
}

/** A number as people write it, or undefined. The file's decimal mark decides only what the value leaves open. */
export function parseNumber(value: string, fileMark: DecimalMark): number | undefined {
  const text = tidy(value);
  if (IN_DOUBT.test(text)) return Number(text.replace(/[.,]/, (mark) => (mark === fileMark ? '.' : '')));
  if (/^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(text)) return Number(text.replace(',', '.'));
  if (/^[+-]?\d{1,3}(,\d{3})+(\.\d+)?$/.test(text)) return Number(text.replaceAll(',', ''));
  if (/^[+-]?\d{1,3}(\.\d{3})+(,\d+)?$/.test(text)) return Number(text.replaceAll('.', '').replace(',', '.'));
  return undefined;
}
