import type { Route, SourceLine } from '../../properties/harness/playback/result.js';
import { type Markup, markup } from '../page/markup.js';
import { card, scrolling } from '../page/parts.js';
import { sourceText } from '../page/source-text.js';
import { counted, grouped } from '../text/numbers.js';

/** The source lines that a kernel ran in one step. */
export function renderRoute(kernel: string, route: Route, lines: readonly SourceLine[]): Markup {
  const run = route.flatMap(([first, count, times]) =>
    lines.slice(first, first + count).map((line) => ({ ...line, times })),
  );
  const rows = run.map(({ file, line, label, text, times }, index) => {
    const moved = run[index - 1]?.file !== file || run[index - 1].label !== label;
    const heading = moved && markup`<tr><th colspan="3">${label} <small>${file}</small></th></tr>`;
    return markup`${heading}<tr><td class="line-number">${line}</td>
      <td class="runs">${times > 1 && `× ${grouped(times)}`}</td><td class="text">${sourceText(text.trim().replace(/\s+;/, '  ;'))}</td></tr>`;
  });
  return card(
    markup`Source lines run by ${kernel} <small>${counted(run.length, 'line')}, in the order first reached</small>`,
    run.length === 0
      ? markup`<p class="note">None in this step.</p>`
      : scrolling('Source lines', markup`<table class="listing">${rows}</table>`),
    'route',
  );
}
