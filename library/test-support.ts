import { readFileSync } from 'node:fs';

/** The programs of the manual's page, each with the heading that it stands under. */
export function examplesOfManual(): { heading: string; source: string }[] {
  const sections = readFileSync(new URL('../docs/reference/library.md', import.meta.url), 'utf8').split(/^## /m);
  return sections.flatMap((section: string) =>
    [...section.matchAll(/^```ts\n(.*?)^```/gms)].map(([, source]) => ({ heading: section.split('\n')[0], source })),
  );
}
