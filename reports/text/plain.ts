// Pieces of terminal output.

/** Users' text must not move the cursor or change colours. */
export function printable(text: string): string {
  return text.replace(
    /[^\P{Cc}\n\t]/gu,
    (control: string) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

/** Columns two spaces apart. A row with a single cell may run across them all. */
export function formatTable(rows: readonly (readonly string[])[], indent: string = '  '): string {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [column, cell] of row.slice(0, -1).entries())
      widths[column] = Math.max(widths[column] ?? 0, cell.length);
  }
  const line = (row: readonly string[]): string =>
    row.map((cell: string, column: number) => cell.padEnd(widths[column] ?? 0)).join('  ');
  return rows.map((row: readonly string[]) => printable(indent + line(row)).trimEnd()).join('\n');
}

/** Pads the cells of the columns that hold figures, so that `formatTable` lines them up on the right. */
export function alignFigures(
  rows: readonly (readonly string[])[],
  holdsFigures: (column: number) => boolean,
): string[][] {
  const widths = rows[0].map((_: string, column: number) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  const align = (cell: string, column: number): string => (holdsFigures(column) ? cell.padStart(widths[column]) : cell);
  return rows.map((row: readonly string[]) => row.map(align));
}

/** Such as "a, b and c". `Intl.ListFormat` does the same, but takes 10 ms to load. */
export function listed(items: readonly string[], conjunction: 'and' | 'or' = 'and'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}
