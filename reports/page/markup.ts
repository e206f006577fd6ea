// HTML, SVG and XML are built only by this tag, here and in the browser, so that users' text can never become markup.

export class Markup {
  constructor(readonly text: string) {}
}

/** `false`, `null` and `undefined` give nothing, which lets a template say `${shown && markup`…`}`. */
export type Content = Markup | string | number | false | null | undefined | readonly Content[];

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

/** Control characters, lone surrogates and non-characters, which XML does not allow even as entities. */
const FORBIDDEN = /[^\t\n\r\x20-\u{d7ff}\u{e000}-\u{fffd}\u{10000}-\u{10ffff}]/gu;

/** Most text has nothing to escape. */
const NEEDS_NOTHING = /^[\w .,:;()$+=-]*$/;

const unindented = new WeakMap<TemplateStringsArray, string[]>();

/** Attribute values must be quoted in the template. */
export function markup(template: TemplateStringsArray, ...values: readonly Content[]): Markup {
  // The indentation of the source is of no use to the reader, and would be most of a large table's size.
  const pieces = unindented.get(template) ?? template.map((piece) => piece.replace(/\n\s+/g, '\n'));
  unindented.set(template, pieces);
  let text = pieces[0];
  for (let index = 1; index < pieces.length; index++) text += render(values[index - 1]) + pieces[index];
  return new Markup(text);
}

function render(content: Content): string {
  if (content === false || content === null || content === undefined) return '';
  if (content instanceof Markup) return content.text;
  if (typeof content === 'object') return content.map(render).join('');
  if (typeof content === 'number' || NEEDS_NOTHING.test(content)) return String(content);
  return content.replace(/[&<>"']/g, (character) => ENTITIES[character]).replace(FORBIDDEN, '\ufffd');
}

/** Data for the page's script. With no `<` in it, nothing can end the element early. */
export function dataBlock(id: string, data: unknown): Markup {
  const json = new Markup(JSON.stringify(data).replaceAll('<', '\\u003c'));
  return markup`<script type="application/json" id="${id}">${json}</script>`;
}

/** Lets a part stand on one page twice. Users' text holds no bare quote except in data blocks, which are skipped. */
export function withIdPrefix(prefix: string, content: Content): Markup {
  const reference =
    /(?<=<script[^>]{0,200}>)[^<]+|\s(?:id="|href="#|data-opens="|data-playback="|aria-labelledby=")(?!")|="url\(#/g;
  const prefixed = (found: string): string => (/^[\s=]/.test(found) ? found + prefix : found);
  return new Markup(prefix === '' ? render(content) : render(content).replace(reference, prefixed));
}

/** The names whose value is true, for a `class` attribute. */
export function classes(flags: Record<string, boolean>): string {
  return Object.keys(flags)
    .filter((name) => flags[name])
    .join(' ');
}
