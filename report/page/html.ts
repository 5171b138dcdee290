/** Text that is markup already. Whatever else goes into a template is escaped. */
export class Markup {
  constructor(readonly text: string) {}
}

type Content = Markup | string | number | false | undefined | readonly Content[];

function textOf(part: Content): string {
  if (part instanceof Markup) return part.text;
  if (part === false || part === undefined) return '';
  if (typeof part === 'object') return part.map(textOf).join('');
  return String(part).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function html(template: TemplateStringsArray, ...parts: Content[]): Markup {
  return new Markup(template.map((text, index) => text.replace(/\n\s+/g, '\n') + textOf(parts[index])).join(''));
}
