// The page's script: starts its viewers, follows links to steps, and opens a scenario when a transition is picked.

import { copyText } from './copy.js';
import { Viewer } from './viewer.js';
import { addZoom } from './zoom.js';

const viewers = new WeakMap<HTMLElement, Viewer>();
const dialog = document.querySelector('dialog') as HTMLDialogElement;

function startViewers(within: ParentNode): void {
  for (const root of within.querySelectorAll<HTMLElement>('.viewer')) {
    const { playback, marks } = JSON.parse(within.querySelector(`#${root.dataset.playback}`)?.textContent ?? '');
    viewers.set(root, new Viewer(root, playback, marks));
  }
}

/** What `data-opens` names is a template, which holds all that the dialog is to show. */
function open(target: EventTarget | null): boolean {
  const id = (target as Element).closest<HTMLElement>('[data-opens]')?.dataset.opens;
  const template = document.querySelector<HTMLTemplateElement>(`template#${id}`);
  if (template !== null) showDialog(template);
  return template !== null;
}

function showDialog(template: HTMLTemplateElement): void {
  const body = dialog.querySelector('.dialog-body') as HTMLElement;
  (dialog.querySelector('h2') as HTMLElement).textContent = template.title;
  body.replaceChildren(template.content.cloneNode(true));
  if (!dialog.open) dialog.showModal();
  startViewers(body);
  body.querySelector<HTMLElement>('.viewer')?.focus({ preventScroll: true });
  dialog.scrollTop = 0;
}

/** A link such as `#counterexample-step-3` names a step of the viewer whose data is `counterexample-playback`. */
function followLink(): void {
  const [, name, step] = /^#([\w-]*)step-(\d+)$/.exec(location.hash) ?? [];
  if (step === undefined) return;
  const selector = `.viewer[data-playback="${name}playback"]`;
  const template = [...document.querySelectorAll('template')].find(({ content }) => content.querySelector(selector));
  if (!template) dialog.close();
  else if (!dialog.open || !dialog.querySelector(selector)) showDialog(template);
  const root = document.querySelector<HTMLElement>(selector);
  if (root === null) return;
  unfold(root);
  viewers.get(root)?.goTo(Number(step));
  if (!template) root.scrollIntoView();
  root.focus({ preventScroll: true });
}

/** The viewer that has the focus, or else one that is on the screen. */
function viewerFor(target: Element): Viewer | undefined {
  const roots = [...(dialog.open ? dialog : document).querySelectorAll<HTMLElement>('.viewer')];
  const root = roots.find((each) => each.contains(target)) ?? roots.find(isOnScreen);
  return root && viewers.get(root);
}

function isOnScreen(element: Element): boolean {
  const { top, bottom } = element.getBoundingClientRect();
  return bottom > 0 && top < innerHeight && !element.closest('details:not([open])');
}

function unfold(element: Element | null | undefined): void {
  const fold = element?.closest('details');
  if (!fold) return;
  fold.open = true;
  unfold(fold.parentElement);
}

document.addEventListener('click', (event) => {
  const target = event.target as HTMLElement;
  const link = target.closest<HTMLAnchorElement>('a[href^="#"]');
  if (target === dialog) dialog.close();
  else if (target.matches('[data-copy]')) copyText(target, target.previousElementSibling as Element);
  else if (!open(target) && link) unfold(document.getElementById(link.hash.slice(1)));
});

document.addEventListener('keydown', (event) => {
  // The transitions in a chart are SVG, which the browser does not press as it does a button.
  const presses = event.target instanceof SVGElement && (event.key === 'Enter' || event.key === ' ');
  if (presses && open(event.target)) event.preventDefault();
  else viewerFor(event.target as Element)?.press(event);
});

for (const frame of document.querySelectorAll<HTMLElement>('.machines .chart-frame')) addZoom(frame);
startViewers(document);
addEventListener('hashchange', followLink);
followLink();
