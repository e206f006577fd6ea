const CONFIRMATION_MS = 2000;

/** Copies the text of `source`. Where the browser allows neither way, it is left selected for the user to copy. */
export async function copyText(button: HTMLElement, source: Element): Promise<void> {
  let copied = true;
  try {
    await navigator.clipboard.writeText(source.textContent ?? '');
  } catch {
    // A page served by plain HTTP, as from a CI server, has no `navigator.clipboard`.
    getSelection()?.selectAllChildren(source);
    copied = document.execCommand('copy');
  }
  button.dataset.copy ||= button.textContent ?? '';
  button.textContent = copied ? 'Copied' : 'Press Ctrl+C';
  setTimeout(() => {
    button.textContent = button.dataset.copy ?? '';
  }, CONFIRMATION_MS);
}
