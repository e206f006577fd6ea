import { type Content, type Markup, markup } from './markup.js';
import { SIGNS, type Tone } from './parts.js';

/** What a page opens with. */
export function verdictBanner(tone: Tone, headline: string, explanation: Content, details: Content): Markup {
  return markup`<div class="verdict ${tone}"><span class="sign" aria-hidden="true">${SIGNS[tone]}</span>
    <h1>${headline}</h1><p>${explanation}</p>${details}</div>`;
}
