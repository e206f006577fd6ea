import { formatStep, type Step } from '../../model/vocabulary/index.js';
import { type Markup, markup } from '../page/markup.js';
import { card, scrolling } from '../page/parts.js';
import { sourceText } from '../page/source-text.js';
import type { Strike } from './marks.js';

export const STRIKE: string = '↯';

const MOST_EVENTS_NAMED = 8;

/** Each interrupt of a race, between the two lines of the nucleus where it came. */
export function renderStrikes(strikes: readonly Strike[], serialOrder: readonly Step[] = []): Markup {
  const listings = strikes.map(({ interrupt, place, lines }) => {
    const arrival = markup`${STRIKE} ${interrupt} arrives ${place}`;
    if (lines.length === 0) return markup`<p class="strike">${arrival}</p>`;
    const rows = lines.map(
      ({ line, text, struck }) => markup`${struck && markup`<tr class="strike"><td colspan="2">${arrival}</td></tr>`}
        <tr><td class="line-number">${line}</td><td class="text">${sourceText(text.trim().replace(/\s+;/, '  ;'))}</td></tr>`,
    );
    return scrolling('Where the interrupt came', markup`<table class="listing">${rows}</table>`);
  });
  const events = serialOrder.slice(0, MOST_EVENTS_NAMED).map(formatStep).join(', ');
  const order = `The model takes them one at a time, in the order nearest to what the nucleus did: ${events}`;
  return card(
    'Interrupts inside this step',
    markup`${listings}${events && markup`<p class="note">${order}${serialOrder.length > MOST_EVENTS_NAMED ? ' and so on' : ''}.</p>`}`,
    'strikes',
  );
}
