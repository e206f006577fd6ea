// The page's script: starts its viewers, and opens a scenario when a transition or a finding is picked.

import type { Playback } from '../../properties/harness/playback/result.js';
import { Viewer } from './viewer.js';

const viewers = new WeakMap<HTMLElement, Viewer>();
const dialog = document.querySelector('dialog') as HTMLDialogElement;

function startViewers(within: ParentNode): void {
  for (const root of within.querySelectorAll<HTMLElement>('.viewer')) {
    const { playback: id = '', start } = root.dataset;
    const playback: Playback = JSON.parse(within.querySelector(`#${id}`)?.textContent ?? '');
    viewers.set(root, new Viewer(root, playback, start ? Number(start) : undefined));
  }
}

/** What `data-opens` names is a template, which holds all that the dialog is to show. */
function open(target: EventTarget | null): boolean {
  const id = (target as Element).closest<HTMLElement>('[data-opens]')?.dataset.opens;
  const template = document.querySelector<HTMLTemplateElement>(`template#${id}`);
  if (template === null) return false;
  const body = dialog.querySelector('.dialog-body') as HTMLElement;
  (dialog.querySelector('h2') as HTMLElement).textContent = template.title;
  body.replaceChildren(template.content.cloneNode(true));
  dialog.showModal();
  startViewers(body);
  body.querySelector<HTMLElement>('.viewer')?.focus({ preventScroll: true });
  dialog.scrollTop = 0;
  return true;
}

/** The viewer that has the focus, or else one that is on the screen. */
function viewerFor(target: Element): Viewer | undefined {
  const roots = [...(dialog.open ? dialog : document).querySelectorAll<HTMLElement>('.viewer')];
  const root = roots.find((each) => each.contains(target)) ?? roots.find(isOnScreen);
  return root && viewers.get(root);
}

function isOnScreen(element: Element): boolean {
  const { top, bottom } = element.getBoundingClientRect();
  return bottom > 0 && top < innerHeight;
}

/** A link to a source line must first open the file's fold. */
function reveal(target: EventTarget | null): void {
  const link = (target as Element).closest<HTMLAnchorElement>('a[href^="#"]');
  const fold = link && document.getElementById(link.hash.slice(1))?.closest('details');
  if (fold) fold.open = true;
}

document.addEventListener('click', ({ target }) => {
  if (target === dialog) dialog.close();
  else if (!open(target)) reveal(target);
});

document.addEventListener('keydown', (event) => {
  // The transitions in a chart are SVG, which the browser does not press as it does a button.
  const presses = event.target instanceof SVGElement && (event.key === 'Enter' || event.key === ' ');
  if (presses && open(event.target)) event.preventDefault();
  else viewerFor(event.target as Element)?.press(event);
});

startViewers(document);
